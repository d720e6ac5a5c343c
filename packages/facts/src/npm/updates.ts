import { fact } from '@fig-deploy/core';
import type { PackageChange } from '../packaging/versions.ts';
import { NPM_DIRECTORY, NPM_EXIT_CODES, npmQuery, npmReply } from './query.ts';

/** The top-level npm packages whose version is not the one that the registry tags as `latest`. */
export const NpmUpdates = fact({
  name: 'npm.NpmUpdates',
  dependsOn: ['packages/npm', '/'],
  args: { ...NPM_DIRECTORY },
  requiresCommand: 'npm',
  successExitCodes: NPM_EXIT_CODES,
  command: ({ directory }) => npmQuery(['outdated'], directory),
  default: () => [],
  process: (_, output): PackageChange[] =>
    Object.entries(npmReply<Record<string, { current?: string; latest?: string }>>(output))
      .map(([name, { current, latest }]) => ({ name, from: current, to: latest }))
      .filter(({ from, to }) => from && from !== to),
});
