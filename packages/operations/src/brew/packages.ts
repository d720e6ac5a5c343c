import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { LATEST, needsPackages, PRESENT, packageList, UPDATE_AND_UPGRADE } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { brewManager } from './manager.ts';
import { update } from './update.ts';
import { upgrade } from './upgrade.ts';

/**
 * Installs, upgrades or removes Homebrew formulae. Homebrew refuses to run as root.
 *
 * @sampleOnly The test hosts have no Homebrew.
 * @example
 * brew.packages({ packages: ['git', 'node@22'] });
 */
export const packages = operation({
  name: 'brew.packages',
  args: {
    /** Names or aliases of formulae, each with an optional `user/tap/`. In `node@22`, the version is part of the name. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
    ...UPDATE_AND_UPGRADE,
  },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan: (args, context) =>
    inTurn(
      args.update && update.plan(),
      args.upgrade && upgrade.plan(),
      ensurePackages(context, brewManager(context.host, 'formula'), args),
    ),
});
