import { arg, OperationError, operation } from '@fig-deploy/core';
import { SystemPackageManager } from '@fig-deploy/facts';
import { packages as apk } from '../apk/packages.ts';
import { packages as apt } from '../apt/packages.ts';
import { packages as brew } from '../brew/packages.ts';
import { packages as dnf } from '../dnf/packages.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { operand, PRESENT } from '../packaging/arguments.ts';
import { packages as pacman } from '../pacman/packages.ts';
import { packages as pkg } from '../pkg/packages.ts';
import { packages as yum } from '../yum/packages.ts';
import { packages as zypper } from '../zypper/packages.ts';

const MANAGERS = { apk, apt, brew, dnf, pacman, pkg, yum, zypper };

/**
 * Installs or removes packages with the host's own manager: apt, dnf, yum, zypper, pacman, apk, FreeBSD's pkg or
 * Homebrew.
 *
 * @example
 * server.packages({ packages: ['git', 'curl'] });
 */
export const packages = operation({
  name: 'server.packages',
  args: {
    /** The packages, as the host's manager names them. */
    packages: arg.list(operand),
    ...PRESENT,
  },
  touches: SYSTEM_WIDE,
  verify: true,
  async *plan(args, { host }) {
    const manager = await host.getFact(SystemPackageManager);
    if (!manager)
      throw new OperationError(`The host has none of these package managers: ${Object.keys(MANAGERS).join(', ')}.`);
    yield* MANAGERS[manager].plan(args);
  },
});
