import { arg, type Host, type OutputOf, operation, type Plan } from '@fig-deploy/core';
import { DebDatabase, debName, facts } from '@fig-deploy/facts';
import { EXTRA_ARGUMENTS, LATEST, needsPackages, PRESENT, UPDATE_AND_UPGRADE } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { names, type PackageManager, specs } from '../packaging/manager.ts';
import { aptGet, EXACT_NAMES, FORCE, FORCE_FLAGS, LOCK_TIMEOUT } from './apt-get.ts';
import { inPlace, removable } from './installed.ts';
import { CACHE_TIME, update, withLists } from './update.ts';
import { upgrade } from './upgrade.ts';

// A name may not end in "-", which would make `apt-get install` remove the package.
const SPEC = /^([a-z0-9][a-z0-9+.-]*(?<!-)(?::[a-z0-9-]+(?<!-))?)(?:=([\w.+~:*-]+)(?<!-)|\/[\w./-]+(?<!-))?$/;

const ARGUMENTS = {
  /** Names, each with an optional `:arch`, and `=version` (where `*` stands for any text) or `/release`. */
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
 * are none or the sources have changed. `latest` leaves held packages alone.
 *
 * @example
 * apt.packages({ packages: ['nginx', 'postgresql=15*'], update: true, cacheTime: 3600 });
 * apt.packages({ packages: 'apache2', present: false, purge: true });
 */
export const packages = operation({
  name: 'apt.packages',
  args: ARGUMENTS,
  check: (args, given) =>
    args.purge && args.present ? '`purge` removes packages, so it needs `present: false`.' : needsPackages(args, given),
  plan: (args, { host }) =>
    inTurn(
      args.update && update.plan({ cacheTime: args.cacheTime, lockTimeout: args.lockTimeout }),
      args.upgrade && upgrade.plan({ lockTimeout: args.lockTimeout }),
      ensure(host, args),
    ),
});

async function* ensure(host: Host, args: OutputOf<typeof ARGUMENTS>): Plan {
  const { present, purge, lockTimeout } = args;
  const database = await host.getFact(DebDatabase);
  const force = args.force ? FORCE_FLAGS : [];
  const install = [
    'install',
    ...force,
    ...(args.noRecommends ? ['--no-install-recommends'] : []),
    ...(args.allowDowngrades ? ['--allow-downgrades'] : []),
    ...args.extraInstallArgs,
  ];
  const manager: PackageManager = {
    scope: 'apt',
    parse(spec) {
      const [, name = spec, version] = SPEC.exec(spec) ?? [];
      return { name: debName(name, database.architecture), version };
    },
    installed: async (wanted) => (present ? inPlace(host, database, wanted) : removable(database, purge)),
    async outdated(wanted) {
      const free = wanted.filter(({ name }) =>
        database.entries.some((entry) => entry.name === name && (args.force || !entry.held)),
      );
      const command = [...EXACT_NAMES, ...install, '--', ...specs(free)];
      return free.length > 0 ? host.getFact(facts.apt.AptSimulation, { command }) : [];
    },
    install: (wanted) => withLists(aptGet([...install, '--', ...specs(wanted)], lockTimeout), lockTimeout),
    remove: (wanted) =>
      aptGet([purge ? 'purge' : 'remove', ...force, ...args.extraUninstallArgs, '--', ...names(wanted)], lockTimeout),
  };
  yield* ensurePackages(host, manager, args);
}
