import { operation } from '@fig-deploy/core';
import { dnfUpdate } from './manager.ts';

/**
 * Upgrades all installed packages, as `dnf update` does.
 *
 * @sampleOnly dnf 5's list of updates. The test host has dnf 4.
 * @example
 * dnf.update();
 */
export const update = operation({
  name: 'dnf.update',
  args: {},
  plan: (_, { host }) => dnfUpdate('dnf', host),
});
