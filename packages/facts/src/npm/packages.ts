import { fact } from '@fig-deploy/core';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';
import { NPM_DIRECTORY, NPM_EXIT_CODES, npmQuery, npmReply } from './query.ts';

/** The version of each top-level npm package. */
export const NpmPackages = fact({
  name: 'npm.NpmPackages',
  dependsOn: ({ directory }) => ['packages/npm', ...(directory ? [directory] : [])],
  args: { ...NPM_DIRECTORY },
  requiresCommand: 'npm',
  successExitCodes: NPM_EXIT_CODES,
  // Without a cache folder, npm leaves nothing behind.
  command: ({ directory }) => npmQuery(['ls', '--depth=0', '--cache=/dev/null'], directory),
  default: () => ({}),
  process(_, output): PackageVersions {
    const { dependencies = {} } = npmReply<{ dependencies?: Record<string, { version?: string }> }>(output);
    return versionsByName(
      Object.entries(dependencies).flatMap(([name, { version }]) => (version ? [[name, version]] : [])),
    );
  },
});
