import { fact } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { matchVersions } from '../packaging/listing.ts';
import type { PackageVersions } from '../packaging/versions.ts';
import { pacmanQuery } from './query.ts';

/** The version of each installed pacman package. */
export const PacmanPackages = fact({
  name: 'pacman.PacmanPackages',
  dependsOn: SYSTEM_PACKAGES,
  requiresCommand: 'pacman',
  command: () => pacmanQuery('-Q'),
  default: () => ({}),
  process: (lines): PackageVersions => matchVersions(lines, /^(?<name>\S+) (?<version>\S+)$/),
});
