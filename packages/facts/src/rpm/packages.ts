import { fact } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';
import { RpmDatabase, rpmVersion } from './database.ts';

/** The installed versions of each rpm package, as `version-release`, after `epoch:` where there is one. */
export const RpmPackages = fact({
  name: 'rpm.RpmPackages',
  dependsOn: SYSTEM_PACKAGES,
  derive: async (_, { host }): Promise<PackageVersions> =>
    versionsByName((await host.getFact(RpmDatabase)).map((entry) => [entry.name, rpmVersion(entry)])),
});
