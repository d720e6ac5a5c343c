import { operation } from '@fig-deploy/core';
import { dnfUpdate } from './manager.ts';

/**
 * Upgrades all installed packages, as `dnf update` does.
 *
 * @example
 * dnf.update();
 */
export const update = operation({
  name: 'dnf.update',
  args: {},
  plan: (_, context) => dnfUpdate('dnf', context),
});
