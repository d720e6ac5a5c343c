import { arg, fact, sh } from '@fig-deploy/core';
import { inJail, JAIL } from './jail.ts';

/**
 * The variables that are set in `rc.conf` and its fellows.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 */
export const Sysrc = fact({
  name: 'freebsd.Sysrc',
  args: {
    /** Include those that only have their value from `/etc/defaults/rc.conf`. */
    defaults: arg.boolean().default(false),
    ...JAIL,
  },
  command: ({ defaults, jail }) => sh`${inJail('sysrc', jail)} ${defaults ? '-A' : '-a'}`,
  process: (lines): Record<string, string> =>
    Object.fromEntries(lines.flatMap((line) => (/^\w+:/.test(line) ? [line.split(/: ?(.*)/, 2)] : []))),
});
