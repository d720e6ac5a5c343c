import { operation } from '@fig-deploy/core';
import { dnfUpdate } from '../dnf/manager.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';

/**
 * Upgrades all installed packages, as `yum update` does.
 *
 * @sampleOnly yum 3's output. On the test host, `yum` is another name for dnf 4, as on RHEL 8 and 9.
 * @example
 * yum.update();
 */
export const update = operation({
  name: 'yum.update',
  args: {},
  touches: SYSTEM_WIDE,
  verify: true,
  plan: (_, context) => dnfUpdate('yum', context),
});
