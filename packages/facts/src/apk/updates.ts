import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import type { PackageChange } from '../packaging/versions.ts';

/**
 * What `apk upgrade` would do, going by the lists as they are.
 *
 * @sampleOnly The test hosts have no apk.
 */
export const ApkUpdates = fact({
  name: 'apk.ApkUpdates',
  args: {
    /** As with `apk upgrade --available`. */
    available: arg.boolean().default(false),
  },
  command: ({ available }) => sh`${ADMIN_PATH} apk upgrade --simulate ${available ? ['--available'] : []}`,
  process: (lines): PackageChange[] =>
    lines.flatMap((line) => {
      const [, verb, name, first, second] =
        /^\( *\d+\/\d+\) (\w+) ([^\s@]+)\S* \((\S+?)(?: -> (\S+))?\)/.exec(line) ?? [];
      if (!name) return [];
      return verb === 'Installing'
        ? { name, to: first }
        : { name, from: first, to: verb === 'Purging' ? undefined : (second ?? first) };
    }),
});
