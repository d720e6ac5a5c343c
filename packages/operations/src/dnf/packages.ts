import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { needsPackages } from '../packaging/arguments.ts';
import { DNF_PACKAGES, dnfPackages } from './manager.ts';

/**
 * Installs, upgrades or removes rpm packages with dnf, which is started only when there is something to do, or for
 * `latest`, a pattern or a group (`@name`). A group cannot be removed. A package that first came as a dependency is
 * marked as wanted, so that autoremove keeps it.
 *
 * @example
 * dnf.packages({ packages: ['nginx', 'postgresql-server=15*'] });
 */
export const packages = operation({
  name: 'dnf.packages',
  args: { ...DNF_PACKAGES },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan: (args, context) => dnfPackages('dnf', args, context),
});
