import { fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { rowsOf } from '../packaging/listing.ts';
import { pacmanQuery } from './query.ts';

/** The packages that pacman has installed as dependencies. */
export const PacmanAutomatic = fact({
  name: 'pacman.PacmanAutomatic',
  dependsOn: SYSTEM_PACKAGES,
  command: () => sh`command -v pacman >/dev/null || exit 0; ${pacmanQuery('-Qdq')}`,
  process: (lines): string[] => rowsOf<{ name: string }>(lines, /^(?<name>\S+)$/).map(({ name }) => name),
});
