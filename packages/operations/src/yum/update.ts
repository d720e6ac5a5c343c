import { operation } from '@fig-deploy/core';
import { dnfUpdate } from '../dnf/manager.ts';

/**
 * Upgrades all installed packages, as `yum update` does.
 *
 * @example
 * yum.update();
 */
export const update = operation({
  name: 'yum.update',
  args: {},
  plan: (_, { host }) => dnfUpdate('yum', host),
});
