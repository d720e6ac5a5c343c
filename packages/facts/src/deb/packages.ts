import { fact } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';
import { DebDatabase } from './database.ts';

/** The version of each fully installed Debian package. One of a foreign architecture is named like `libc6:i386`. */
export const DebPackages = fact({
  name: 'deb.DebPackages',
  dependsOn: SYSTEM_PACKAGES,
  async derive(_, { host }): Promise<PackageVersions> {
    const { entries } = await host.getFact(DebDatabase);
    return versionsByName(entries.filter(({ state }) => state === 'installed').map((e) => [e.name, e.version]));
  },
});
