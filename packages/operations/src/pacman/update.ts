import { operation, sh } from '@fig-deploy/core';
import { PACKAGE_LISTS } from '@fig-deploy/facts';
import { refreshLists } from '../packaging/lists.ts';

/**
 * Refreshes pacman's package lists, which never counts as a change. Arch expects `pacman.upgrade` to follow.
 *
 * @example
 * pacman.update();
 */
export const update = operation({
  name: 'pacman.update',
  args: {},
  touches: PACKAGE_LISTS,
  // A refresh leaves nothing to compare.
  verify: false,
  plan: () => [refreshLists('pacman', sh`pacman --noconfirm -Sy`)],
});
