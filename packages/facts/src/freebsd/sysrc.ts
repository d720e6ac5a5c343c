import { arg, fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';
import { inJail, JAIL, rcFiles } from './jail.ts';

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
  dependsOn: ({ jail }) => rcFiles(jail),
  command: ({ defaults, jail }) => sh`${inJail('sysrc', jail)} ${defaults ? '-A' : '-a'}`,
  // A line that names no variable continues the value before it.
  process: (lines): Record<string, string> =>
    Object.fromEntries(
      (lines.length > 0 ? lines.join('\n').split(/\n(?=\w+:)/) : []).map((entry) =>
        partsOf(entry, /^(\w+): ?(.*)$/s, 'sysrc'),
      ),
    ),
});
