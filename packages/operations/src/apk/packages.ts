import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { LATEST, needsPackages, PRESENT, packageList, UPDATE_AND_UPGRADE } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { apkManager } from './manager.ts';
import { update } from './update.ts';
import { upgrade } from './upgrade.ts';

/**
 * Installs, upgrades or removes Alpine packages, and records them in `/etc/apk/world`, so that apk keeps them. Removing
 * one that another still needs is an error.
 *
 * @example
 * apk.packages({ packages: ['nginx', 'curl=8.9.1-r2'], update: true });
 */
export const packages = operation({
  name: 'apk.packages',
  args: {
    /** Names, each with an optional `@tag` and a constraint such as `=1.2-r0` or `~1.2`; also paths of `.apk` files on the host. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
    ...UPDATE_AND_UPGRADE,
  },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan(args, context) {
    const ensure = ensurePackages(context, apkManager(context, args.present), args);
    const all = args.upgrade && upgrade.plan();
    // An upgrade respects only the versions that the world has, so those that are declared go there first.
    const pinned = args.present && args.packages.some((spec) => /[=<>~]/.test(spec));
    return inTurn(args.update && update.plan(), !pinned && all, ensure, pinned && all);
  },
});
