import { operation, type Plan } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { EXTRA_ARGUMENTS, extraArguments, LATEST, needsPackages, PRESENT } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { refreshLists } from '../packaging/lists.ts';
import { RPM_PACKAGES, UPDATE_AND_CLEAN } from '../rpm/manager.ts';
import { spellOut } from '../rpm/names.ts';
import { zypper, zypperManager, zypperUpdate } from './manager.ts';

/**
 * Installs, upgrades or removes rpm packages with zypper. A pattern (`pattern:name`) is put to zypper on every run.
 *
 * @example
 * zypper.packages({ packages: ['nginx', 'git=2.43.0'] });
 */
export const packages = operation({
  name: 'zypper.packages',
  args: {
    ...RPM_PACKAGES,
    ...PRESENT,
    ...LATEST,
    ...UPDATE_AND_CLEAN,
    ...EXTRA_ARGUMENTS,
    /** More arguments for zypper itself when installing, such as `--gpg-auto-import-keys`. */
    extraGlobalInstallArgs: extraArguments,
    /** More arguments for zypper itself when removing. */
    extraGlobalUninstallArgs: extraArguments,
  },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan(args, context) {
    const manager = zypperManager(context, args.present, {
      install: { global: args.extraGlobalInstallArgs, own: args.extraInstallArgs },
      remove: { global: args.extraGlobalUninstallArgs, own: args.extraUninstallArgs },
    });
    async function* update(): Plan {
      yield* zypperUpdate(context, { manager, packages: args.present ? await spellOut(context, args.packages) : [] });
    }
    async function* ensure(): Plan {
      const packages = args.present ? await spellOut(context, args.packages, manager) : args.packages;
      yield* ensurePackages(context, manager, { ...args, packages });
    }
    return inTurn(
      args.clean && [refreshLists('zypper', zypper(['clean', '--all']))],
      args.update && update(),
      ensure(),
    );
  },
});
