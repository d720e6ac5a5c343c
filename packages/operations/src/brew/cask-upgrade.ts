import { operation } from '@fig-deploy/core';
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
  plan: (_, context) => brewUpgrade(context, 'cask'),
});
