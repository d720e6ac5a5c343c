import { fact, sh } from '@fig-deploy/core';
import { inJail, JAIL } from '../freebsd/jail.ts';

/** The installed packages with their origins. `pkg -N` fails until pkg itself is installed, where a query would offer to do that. */
export const PkgDatabase = fact({
  name: 'pkg.PkgDatabase',
  args: { ...JAIL },
  command: ({ jail }) =>
    sh`${inJail('pkg', undefined)} -N >/dev/null 2>&1 || exit 0; ${inJail('pkg', jail)} query -a '%n %v %o'`,
  process: (lines): { name: string; version: string; origin: string }[] =>
    lines.map((line) => line.split(' ')).map(([name = '', version = '', origin = '']) => ({ name, version, origin })),
});
