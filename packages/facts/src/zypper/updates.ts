import { fact, sh } from '@fig-deploy/core';
import type { PackageChange } from '../packaging/versions.ts';

/** The installed packages that have a newer version. */
export const ZypperUpdates = fact({
  name: 'zypper.ZypperUpdates',
  requiresCommand: 'zypper',
  // 106 means that a repository could not be refreshed and was skipped.
  successExitCodes: [0, 106],
  command: () => sh`ZYPP_LOCK_TIMEOUT=\${ZYPP_LOCK_TIMEOUT:-300} zypper --non-interactive --xmlout list-updates`,
  default: () => [],
  process: (_, { stdout }): PackageChange[] =>
    (stdout.toString().match(/<update [^>]*>/g) ?? []).map((tag) => {
      const read = (attribute: string): string | undefined => new RegExp(` ${attribute}="([^"]*)"`).exec(tag)?.[1];
      return { name: read('name') ?? '', from: read('edition-old'), to: read('edition') };
    }),
});
