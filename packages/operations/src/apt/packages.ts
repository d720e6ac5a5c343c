import { arg, operation, type Plan } from '@fig-deploy/core';
import { flags } from '../flags.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { EXTRA_ARGUMENTS, LATEST, needsPackages, PRESENT, UPDATE_AND_UPGRADE } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { FORCE, FORCE_FLAGS, LOCK_TIMEOUT } from './apt-get.ts';
import { aptManager, SPEC } from './manager.ts';
import { CACHE_TIME, refreshStaleLists, update } from './update.ts';
import { upgradeWith } from './upgrade-with.ts';

const ARGUMENTS = {
  /** Names, each with an optional `:arch`, and `=version` (where `*` stands for any text) or `/release` (the version that it has now). */
  packages: arg
    .list(
      arg
        .string()
        .check((spec) => SPEC.test(spec), "must be one package, such as 'nginx', 'nginx=1.22*' or 'libc6:i386'"),
    )
    .default([]),
  ...PRESENT,
  ...LATEST,
  /** With `present: false`, also delete the packages' configuration files. */
  purge: arg.boolean().default(false),
  ...UPDATE_AND_UPGRADE,
  ...CACHE_TIME,
  ...FORCE,
  /** Leave out the packages that are only recommended. */
  noRecommends: arg.boolean().default(false),
  /** Allow a version that is older than the installed one. */
  allowDowngrades: arg.boolean().default(false),
  ...EXTRA_ARGUMENTS,
  ...LOCK_TIMEOUT,
};

/**
 * Installs, upgrades or removes Debian packages, without ever asking a question. A virtual package counts as installed
 * when a provider is, and a half-configured one does not. Before installing, the package lists are refreshed if there
 * are none or the sources have changed. `latest` leaves held packages alone. A package that first came as a
 * dependency is marked as wanted, so that autoremove keeps it.
 *
 * @example
 * apt.packages({ packages: ['nginx', 'postgresql=15*'], update: true, cacheTime: 3600 });
 * apt.packages({ packages: 'apache2', present: false, purge: true });
 */
export const packages = operation({
  name: 'apt.packages',
  args: ARGUMENTS,
  touches: SYSTEM_WIDE,
  verify: true,
  check: (args, given) =>
    args.purge && args.present ? '`purge` removes packages, so it needs `present: false`.' : needsPackages(args, given),
  plan(args, context) {
    const { present, purge, cacheTime, lockTimeout } = args;
    if (cacheTime !== undefined && !args.update)
      context.state.warn('apt.packages: `cacheTime` does nothing without `update: true`.');
    const force = args.force ? FORCE_FLAGS : [];
    const own = flags({ '--no-install-recommends': args.noRecommends, '--allow-downgrades': args.allowDowngrades });
    const [install, remove] = [
      [...force, ...own, ...args.extraInstallArgs],
      [...force, ...args.extraUninstallArgs],
    ];
    const refreshed = args.update || args.upgrade;
    // A new one for each part, since it holds what was installed when it was made.
    const manager = (fresh: boolean) =>
      aptManager(context, { present, purge, lockTimeout, install, remove, refreshed: fresh });
    async function* upgrade(): Plan {
      const declared = present ? { manager: await manager(true), packages: args.packages } : undefined;
      yield* upgradeWith(context, 'upgrade', { autoRemove: false, lockTimeout, refreshed: args.update }, declared);
    }
    async function* ensure(): Plan {
      // Whether a package is the one in a release can be told only from lists that have that release.
      const first = !refreshed && present && args.packages.some((spec) => spec.includes('/'));
      if (first) yield* refreshStaleLists(context, lockTimeout);
      yield* ensurePackages(context, await manager(refreshed || first), args);
    }
    return inTurn(args.update && update.plan({ cacheTime, lockTimeout }), args.upgrade && upgrade(), ensure());
  },
});
