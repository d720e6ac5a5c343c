import { operation } from '@fig-deploy/core';
import { needsPackages } from '../packaging/arguments.ts';
import { DNF_PACKAGES, dnfPackages } from './manager.ts';

/**
 * Installs, upgrades or removes rpm packages with dnf, which is started only when there is something to do or `latest`
 * is set. A group (`@name`) is left to dnf on every run, and cannot be removed.
 *
 * @sampleOnly dnf 5's list of updates. The test host has dnf 4.
 * @example
 * dnf.packages({ packages: ['nginx', 'postgresql-server=15*'] });
 */
export const packages = operation({
  name: 'dnf.packages',
  args: { ...DNF_PACKAGES },
  check: needsPackages,
  plan: (args, { host }) => dnfPackages('dnf', args, host),
});
