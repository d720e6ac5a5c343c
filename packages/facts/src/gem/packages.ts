import { arg, fact } from '@fig-deploy/core';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';

/** The installed versions of each Ruby gem. */
export const GemPackages = fact({
  name: 'gem.GemPackages',
  args: {
    /** Include the gems that are part of Ruby, which cannot be removed. */
    defaultGems: arg.boolean().default(true),
  },
  requiresCommand: 'gem',
  command: () => 'gem list --local',
  default: () => ({}),
  process: (lines, { args }): PackageVersions =>
    versionsByName(
      lines.flatMap((line) => {
        const [, name = '', versions] = /^(\S+) \((.+)\)$/.exec(line) ?? [];
        return (versions?.split(', ') ?? [])
          .filter((version) => args.defaultGems || !version.startsWith('default: '))
          .map((version) => [name, version.replace(/^default: /, '').replace(/ .*/, '')] as const);
      }),
    ),
});
