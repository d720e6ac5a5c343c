import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { UPGRADE_ARGUMENTS, upgradeWith } from './upgrade-with.ts';

/**
 * Upgrades all packages, installing and removing others where the new versions need that.
 *
 * @example
 * apt.distUpgrade();
 */
export const distUpgrade = operation({
  name: 'apt.distUpgrade',
  args: { ...UPGRADE_ARGUMENTS },
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (args, context) => upgradeWith(context, 'dist-upgrade', args),
});
