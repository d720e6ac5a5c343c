import { operation } from '@fig-deploy/core';
import { zypperUpdate } from './manager.ts';

/**
 * Upgrades all installed packages, as `zypper update` does.
 *
 * @example
 * zypper.update();
 */
export const update = operation({
  name: 'zypper.update',
  args: {},
  plan: (_, context) => zypperUpdate(context),
});
