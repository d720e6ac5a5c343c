import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { brewUpgrade } from './manager.ts';

/**
 * Upgrades all outdated Homebrew casks.
 *
 * @sampleOnly The test hosts have no Homebrew.
 * @example
 * brew.caskUpgrade();
 */
export const caskUpgrade = operation({
  name: 'brew.caskUpgrade',
  args: {},
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (_, context) => brewUpgrade(context, 'cask'),
});
