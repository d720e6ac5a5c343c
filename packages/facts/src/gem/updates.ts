import { fact } from '@fig-deploy/core';
import { matchChanges } from '../packaging/listing.ts';
import type { PackageChange } from '../packaging/versions.ts';

/** The installed gems that have a newer version. */
export const GemUpdates = fact({
  name: 'gem.GemUpdates',
  dependsOn: ['packages/gem', '/'],
  requiresCommand: 'gem',
  command: () => 'gem outdated',
  default: () => [],
  process: (lines): PackageChange[] => matchChanges(lines, /^(?<name>\S+) \((?<from>\S+) < (?<to>\S+)\)$/),
});
