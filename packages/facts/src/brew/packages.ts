import { fact } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import type { PackageVersions } from '../packaging/versions.ts';
import { type BrewEntry, BrewInstalled } from './installed.ts';

/**
 * The installed versions of each Homebrew formula.
 *
 * @sampleOnly The test hosts have no Homebrew.
 */
export const BrewPackages = fact({
  name: 'brew.BrewPackages',
  dependsOn: SYSTEM_PACKAGES,
  derive: async (_, { host }): Promise<PackageVersions> => byName((await host.getFact(BrewInstalled)).formula),
});

/**
 * The version of each installed Homebrew cask.
 *
 * @sampleOnly The test hosts have no Homebrew.
 */
export const BrewCasks = fact({
  name: 'brew.BrewCasks',
  dependsOn: SYSTEM_PACKAGES,
  derive: async (_, { host }): Promise<PackageVersions> => byName((await host.getFact(BrewInstalled)).cask),
});

function byName(entries: readonly BrewEntry[]): PackageVersions {
  return Object.fromEntries(entries.map(({ names, versions }) => [names[0], versions]));
}
