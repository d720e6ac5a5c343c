import { operation } from '@fig-deploy/core';
import { PACKAGE_LISTS } from '@fig-deploy/facts';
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
  touches: PACKAGE_LISTS,
  // A refresh leaves nothing to compare.
  verify: false,
  plan: () => [refreshLists('brew', brew(['update']))],
});
