import { fact, sh } from '@fig-deploy/core';
import { inJail, JAIL } from '../freebsd/jail.ts';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { rowsOf } from '../packaging/listing.ts';

interface PkgEntry {
  name: string;
  version: string;
  origin: string;
  /** It is kept only while another package needs it. */
  automatic: boolean;
}

/** The installed packages with their origins. `pkg -N` fails until pkg itself is installed, where a query would offer to do that. */
export const PkgDatabase = fact({
  name: 'pkg.PkgDatabase',
  dependsOn: SYSTEM_PACKAGES,
  args: { ...JAIL },
  command: ({ jail }) =>
    sh`${inJail('pkg', undefined)} -N >/dev/null 2>&1 || exit 0; ${inJail('pkg', jail)} query -a '%n %v %o %a'`,
  process: (lines): PkgEntry[] =>
    rowsOf<Record<keyof PkgEntry, string>>(
      lines,
      /^(?<name>\S+) (?<version>\S+) (?<origin>\S+) (?<automatic>[01])$/,
    ).map((row) => ({ ...row, automatic: row.automatic === '1' })),
});
