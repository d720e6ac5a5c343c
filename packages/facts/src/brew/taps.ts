import { fact, sh } from '@fig-deploy/core';
import { rowsOf } from '../packaging/listing.ts';
import { BREW_PATH } from './path.ts';

/**
 * The names of Homebrew's taps.
 *
 * @sampleOnly The test hosts have no Homebrew.
 */
export const BrewTaps = fact({
  name: 'brew.BrewTaps',
  dependsOn: ['packages/taps'],
  command: () => sh`${BREW_PATH} ! command -v brew >/dev/null || brew tap`,
  process: (lines): string[] => rowsOf<{ name: string }>(lines, /^(?<name>[^\s/]+\/\S+)$/).map(({ name }) => name),
});
