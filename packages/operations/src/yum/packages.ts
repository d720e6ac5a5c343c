import { operation } from '@fig-deploy/core';
import { DNF_PACKAGES, dnfPackages } from '../dnf/manager.ts';
import { needsPackages } from '../packaging/arguments.ts';

/**
 * Installs, upgrades or removes rpm packages with yum, which is started only when there is something to do or `latest`
 * is set. A group (`@name`) is left to yum on every run, and cannot be removed.
 *
 * @sampleOnly yum 3's list of updates. On the test host, `yum` is another name for dnf 4, as on RHEL 8 and 9.
 * @example
 * yum.packages({ packages: ['nginx', 'postgresql-server=15*'] });
 */
export const packages = operation({
  name: 'yum.packages',
  args: { ...DNF_PACKAGES },
  check: needsPackages,
  plan: (args, { host }) => dnfPackages('yum', args, host),
});
