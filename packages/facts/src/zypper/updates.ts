import { fact, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { noSummary } from '../packaging/simulation.ts';
import type { PackageChange } from '../packaging/versions.ts';
import { attributeOf, requiredAttribute } from './xml.ts';

/** The installed packages that have a newer version. */
export const ZypperUpdates = fact({
  name: 'zypper.ZypperUpdates',
  dependsOn: PACKAGE_CHOICES,
  requiresCommand: 'zypper',
  // 106 means that a repository could not be refreshed and was skipped.
  successExitCodes: [0, 106],
  command: () => sh`ZYPP_LOCK_TIMEOUT=\${ZYPP_LOCK_TIMEOUT:-300} zypper --non-interactive --xmlout list-updates`,
  default: () => [],
  process(lines, { stdout }): PackageChange[] {
    if (!stdout.includes('<update-list')) throw noSummary(lines);
    return (stdout.toString().match(/<update [^>]*>/g) ?? []).map((tag) => ({
      name: requiredAttribute(tag, 'name'),
      from: attributeOf(tag, 'edition-old'),
      to: requiredAttribute(tag, 'edition'),
    }));
  },
});
