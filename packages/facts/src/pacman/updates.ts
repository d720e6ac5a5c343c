import { fact } from '@fig-deploy/core';
import { matchChanges, type PackageChange } from '../packaging/versions.ts';
import { pacmanQuery } from './query.ts';

/** The installed packages that have a newer version in the lists, except those that pacman is told to ignore. */
export const PacmanUpdates = fact({
  name: 'pacman.PacmanUpdates',
  requiresCommand: 'pacman',
  command: () => pacmanQuery('-Qu'),
  default: () => [],
  process: (_, { stdout }): PackageChange[] =>
    matchChanges(stdout.toString(), /^(?<name>\S+) (?<from>\S+) -> (?<to>\S+)$/gm),
});
