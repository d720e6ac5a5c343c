import { fact } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { matchChanges } from '../packaging/listing.ts';
import type { PackageChange } from '../packaging/versions.ts';
import { pacmanQuery } from './query.ts';

/** The installed packages that have a newer version in the lists, except those that pacman is told to ignore. */
export const PacmanUpdates = fact({
  name: 'pacman.PacmanUpdates',
  dependsOn: PACKAGE_CHOICES,
  requiresCommand: 'pacman',
  command: () => pacmanQuery('-Qu'),
  default: () => [],
  process: (lines): PackageChange[] =>
    matchChanges(lines, /^(?<name>\S+) (?<from>\S+) -> (?<to>\S+)$/, / \[ignored\]$/),
});
