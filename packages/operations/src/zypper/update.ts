import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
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
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (_, context) => zypperUpdate(context),
});
