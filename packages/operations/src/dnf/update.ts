import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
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
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (_, context) => dnfUpdate('dnf', context),
});
