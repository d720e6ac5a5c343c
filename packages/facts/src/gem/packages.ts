import { arg, fact } from '@fig-deploy/core';
import { rowsOf } from '../packaging/listing.ts';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';

/** The installed versions of each Ruby gem. */
export const GemPackages = fact({
  name: 'gem.GemPackages',
  dependsOn: ['packages/gem'],
  args: {
    /** Include the gems that are part of Ruby, which cannot be removed. */
    defaultGems: arg.boolean().default(true),
  },
  requiresCommand: 'gem',
  command: () => 'gem list --local',
  default: () => ({}),
  process: (lines, { args }): PackageVersions =>
    versionsByName(
      rowsOf<{ name: string; versions: string }>(lines, /^(?<name>\S+) \((?<versions>.+)\)$/, /^\*\*\* /).flatMap(
        ({ name, versions }) => {
          return versions
            .split(', ')
            .filter((version) => args.defaultGems || !version.startsWith('default: '))
            .map((version) => [name, version.replace(/^default: /, '').replace(/ .*/, '')] as const);
        },
      ),
    ),
});
