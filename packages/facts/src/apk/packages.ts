import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { matchVersions, type PackageVersions } from '../packaging/versions.ts';

/**
 * The version of each installed Alpine package.
 *
 * @sampleOnly The test hosts have no apk.
 */
export const ApkPackages = fact({
  name: 'apk.ApkPackages',
  command: () => sh`${ADMIN_PATH} ! command -v apk >/dev/null || apk info -v`,
  process: (lines): PackageVersions => matchVersions(lines, /^(\S+)-(\d[^\s-]*-r\d+|\d{8}\.\d{6})$/),
});
