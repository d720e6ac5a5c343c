import { arg, type Host, type OperationContext, type OutputOf, type Plan, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { EXTRA_ARGUMENTS, LATEST, PRESENT } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { refreshLists } from '../packaging/lists.ts';
import type { PackageManager, Wanted } from '../packaging/manager.ts';
import type { PACKAGE_FILE } from '../packaging/package-file.ts';
import { upgradeAll } from '../packaging/upgrade.ts';
import { ensureRpmFile } from '../rpm/ensure-file.ts';
import { RPM_PACKAGES, rpmManager, UPDATE_AND_CLEAN } from '../rpm/manager.ts';

type Program = 'dnf' | 'yum';

export const DNF_PACKAGES = {
  ...RPM_PACKAGES,
  ...PRESENT,
  ...LATEST,
  ...UPDATE_AND_CLEAN,
  /** Settle for an older version where the newest one's dependencies cannot be met. */
  nobest: arg.boolean().default(false),
  ...EXTRA_ARGUMENTS,
};

export function dnfPackages(program: Program, args: OutputOf<typeof DNF_PACKAGES>, host: Host): Plan {
  const install = [...flags({ '--nobest': args.nobest }), ...args.extraInstallArgs];
  return inTurn(
    args.clean && [refreshLists(program, sh`${program} clean all`)],
    args.update && dnfUpdate(program, host),
    ensurePackages(host, dnfManager(program, host, args.present, install, args.extraUninstallArgs), args),
  );
}

export async function* dnfUpdate(program: Program, host: Host): Plan {
  yield* upgradeAll(host, program, await host.getFact(facts.dnf.DnfUpdates, { program }), sh`${program} -y upgrade`);
}

export function dnfRpm(program: Program, args: OutputOf<typeof PACKAGE_FILE>, context: OperationContext): Plan {
  const manager = dnfManager(program, context.host, args.present);
  return ensureRpmFile(context, args, manager, (path) => sh`${program} -y install ${path}`);
}

// There is no `--` before the packages, since most releases of dnf 5 refuse it.
function dnfManager(
  program: Program,
  host: Host,
  present: boolean,
  install: string[] = [],
  remove: string[] = [],
): PackageManager {
  const options = install.filter((word) => /^--((en|dis)able-?repo|repo|exclude|releasever|setopt)=/.test(word));
  const words = (wanted: readonly Wanted[]): string[] =>
    wanted.map(({ name, version }) => (version ? `${name}-${version}` : name));
  return {
    ...rpmManager(host, program, present, () => host.getFact(facts.dnf.DnfUpdates, { program, options })),
    install: (wanted) => sh`${program} -y install ${install} ${words(wanted)}`,
    upgrade: (wanted) => sh`${program} -y upgrade ${install} ${words(wanted)}`,
    remove: (wanted) => sh`${program} -y remove ${remove} ${words(wanted)}`,
  };
}
