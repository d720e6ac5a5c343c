import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { brewUpgrade } from './manager.ts';

/**
 * Upgrades all Homebrew formulae that are not pinned.
 *
 * @sampleOnly The test hosts have no Homebrew.
 * @example
 * brew.upgrade();
 */
export const upgrade = operation({
  name: 'brew.upgrade',
  args: {},
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (_, context) => brewUpgrade(context, 'formula'),
});
