import { operation } from '@fig-deploy/core';
import { DNF_PACKAGES, dnfPackages } from '../dnf/manager.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { needsPackages } from '../packaging/arguments.ts';

/**
 * Installs, upgrades or removes rpm packages with yum, which is started only when there is something to do, or for
 * `latest`, a pattern or a group (`@name`). A group cannot be removed. A package that first came as a dependency is
 * marked as wanted, so that autoremove keeps it.
 *
 * @sampleOnly yum 3's output. On the test host, `yum` is another name for dnf 4, as on RHEL 8 and 9.
 * @example
 * yum.packages({ packages: ['nginx', 'postgresql-server=15*'] });
 */
export const packages = operation({
  name: 'yum.packages',
  args: { ...DNF_PACKAGES },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan: (args, context) => dnfPackages('yum', args, context),
});
