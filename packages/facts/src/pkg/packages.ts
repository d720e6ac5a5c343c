import { fact } from '@fig-deploy/core';
import { JAIL } from '../freebsd/jail.ts';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';
import { PkgDatabase } from './database.ts';

/**
 * The version of each installed FreeBSD package.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 */
export const PkgPackages = fact({
  name: 'pkg.PkgPackages',
  dependsOn: SYSTEM_PACKAGES,
  args: { ...JAIL },
  derive: async (args, { host }): Promise<PackageVersions> =>
    versionsByName((await host.getFact(PkgDatabase, args)).map(({ name, version }) => [name, version])),
});
