import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { UPGRADE_ARGUMENTS, upgradeWith } from './upgrade-with.ts';

/**
 * Upgrades all packages that can be upgraded without installing or removing others.
 *
 * @example
 * apt.upgrade({ autoRemove: true });
 */
export const upgrade = operation({
  name: 'apt.upgrade',
  args: { ...UPGRADE_ARGUMENTS },
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (args, context) => upgradeWith(context, 'upgrade', args),
});
