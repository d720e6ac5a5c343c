import { operation } from '@fig-deploy/core';
import { refreshLists } from '../packaging/lists.ts';
import { brew } from './manager.ts';

/**
 * Updates Homebrew and its lists of formulae and casks, which never counts as a change.
 *
 * @sampleOnly The test hosts have no Homebrew.
 * @example
 * brew.update();
 */
export const update = operation({
  name: 'brew.update',
  args: {},
  plan: () => [refreshLists('brew', brew(['update']))],
});
