import { arg, operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { LATEST, needsPackages, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { caskUpgrade } from './cask-upgrade.ts';
import { brewManager } from './manager.ts';

/**
 * Installs, upgrades or removes Homebrew casks.
 *
 * @sampleOnly The test hosts have no Homebrew.
 * @example
 * brew.casks({ casks: ['firefox'] });
 */
export const casks = operation({
  name: 'brew.casks',
  args: {
    /** Names of casks, each with an optional `user/tap/`. */
    casks: packageList,
    ...PRESENT,
    ...LATEST,
    /** Upgrade all installed casks first. */
    upgrade: arg.boolean().default(false),
  },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan: ({ casks, upgrade, ...goal }, context) =>
    inTurn(
      upgrade && caskUpgrade.plan(),
      ensurePackages(context, brewManager(context.host, 'cask'), { ...goal, packages: casks }),
    ),
});
