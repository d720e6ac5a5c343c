import { operation } from '@fig-deploy/core';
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
  plan: (_, context) => brewUpgrade(context, 'formula'),
});
