import { arg, fact, sh } from '@fig-deploy/core';
import { parseJson, rowsOf } from '../packaging/listing.ts';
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

/** Where a tap was cloned from. */
export const BrewTapRemote = fact({
  name: 'brew.BrewTapRemote',
  dependsOn: ['packages/taps'],
  args: { tap: arg.name() },
  command: ({ tap }) => sh`${BREW_PATH} ! command -v brew >/dev/null || brew tap-info --json ${tap}`,
  default: () => null,
  process: (_, { stdout }): string | null => parseJson<{ remote?: string }[]>(stdout.toString())[0]?.remote ?? null,
});
