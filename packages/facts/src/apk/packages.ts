import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { matchVersions } from '../packaging/listing.ts';
import type { PackageVersions } from '../packaging/versions.ts';

/** The version of each installed Alpine package. */
export const ApkPackages = fact({
  name: 'apk.ApkPackages',
  dependsOn: SYSTEM_PACKAGES,
  command: () => sh`${ADMIN_PATH} ! command -v apk >/dev/null || apk info -v`,
  process: (lines): PackageVersions =>
    matchVersions(lines, /^(?<name>\S+?)-(?<version>\d[^\s-]*(?:-r\d+)?)$/, /^(WARNING:|fetch) /),
});
