import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import type { PackageChange } from '../packaging/versions.ts';
import { readSteps } from './simulation.ts';

/** What `apk upgrade` would do, going by the lists as they are. */
export const ApkUpdates = fact({
  name: 'apk.ApkUpdates',
  dependsOn: PACKAGE_CHOICES,
  args: {
    /** As with `apk upgrade --available`. */
    available: arg.boolean().default(false),
  },
  command: ({ available }) => sh`${ADMIN_PATH} apk upgrade --simulate ${available ? ['--available'] : []}`,
  process: (lines): PackageChange[] => readSteps(lines),
});
