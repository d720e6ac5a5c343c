import { operation } from '@fig-deploy/core';
import { pacmanUpgrade } from './manager.ts';

/**
 * Upgrades all installed packages to the versions in pacman's lists.
 *
 * @example
 * pacman.upgrade();
 */
export const upgrade = operation({
  name: 'pacman.upgrade',
  args: {},
  plan: (_, context) => pacmanUpgrade(context),
});
