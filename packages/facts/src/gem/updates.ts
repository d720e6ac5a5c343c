import { fact } from '@fig-deploy/core';
import { matchChanges, type PackageChange } from '../packaging/versions.ts';

/** The installed gems that have a newer version. */
export const GemUpdates = fact({
  name: 'gem.GemUpdates',
  requiresCommand: 'gem',
  command: () => 'gem outdated',
  default: () => [],
  process: (_, { stdout }): PackageChange[] =>
    matchChanges(stdout.toString(), /^(?<name>\S+) \((?<from>\S+) < (?<to>\S+)\)$/gm),
});
