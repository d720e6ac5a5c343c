import { operation } from '@fig-deploy/core';
import { EXTRA_ARGUMENTS, extraArguments, LATEST, needsPackages, PRESENT } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { refreshLists } from '../packaging/lists.ts';
import { RPM_PACKAGES, UPDATE_AND_CLEAN } from '../rpm/manager.ts';
import { zypper, zypperManager } from './manager.ts';
import { update } from './update.ts';

/**
 * Installs, upgrades or removes rpm packages with zypper. A pattern (`pattern:name`) is left to zypper on every run.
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
  check: needsPackages,
  plan(args, { host }) {
    const install = [...args.extraGlobalInstallArgs, 'install', ...args.extraInstallArgs];
    const remove = [...args.extraGlobalUninstallArgs, 'remove', ...args.extraUninstallArgs];
    return inTurn(
      args.clean && [refreshLists('zypper', zypper(['clean', '--all']))],
      args.update && update.plan(),
      ensurePackages(host, zypperManager(host, args.present, install, remove), args),
    );
  },
});
