import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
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
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (_, context) => pacmanUpgrade(context),
});
