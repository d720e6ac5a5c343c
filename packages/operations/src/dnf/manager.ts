import { arg, type Host, type OperationContext, type OutputOf, type Plan, sh } from '@fig-deploy/core';
import { DnfAutomatic, DnfTrial, facts, RpmDatabase, rpmVersion, type Simulation } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { EXTRA_ARGUMENTS, LATEST, PRESENT } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { refreshLists } from '../packaging/lists.ts';
import type { Marks, PackageManager, Verb, Wanted } from '../packaging/manager.ts';
import type { PACKAGE_FILE } from '../packaging/package-file.ts';
import { type Declared, upgradeAll } from '../packaging/upgrade.ts';
import { ensureRpmFile } from '../rpm/ensure-file.ts';
import { RPM_PACKAGES, rpmManager, UPDATE_AND_CLEAN } from '../rpm/manager.ts';
import { ARCHITECTURE, resolveRpm, spellOut } from '../rpm/names.ts';
import { repositoryOptions } from './options.ts';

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

export function dnfPackages(program: Program, args: OutputOf<typeof DNF_PACKAGES>, context: OperationContext): Plan {
  const nobest = flags({ '--nobest': args.nobest });
  const install = [...nobest, ...args.extraInstallArgs];
  const manager = dnfManager(program, context.host, args.present, install, args.extraUninstallArgs);
  async function* update(): Plan {
    const packages = args.present ? await spellOut(context, args.packages) : [];
    yield* dnfUpdate(program, context, nobest, { manager, packages });
  }
  async function* ensure(): Plan {
    // The marks are asked for now, so that they travel with rpm's list.
    const [packages] = args.present
      ? await Promise.all([spellOut(context, args.packages, manager), context.host.getFact(DnfAutomatic)])
      : [args.packages];
    yield* ensurePackages(context, manager, { ...args, packages });
  }
  return inTurn(args.clean && [refreshLists(program, sh`${program} clean all`)], args.update && update(), ensure());
}

export function dnfUpdate(
  program: Program,
  context: OperationContext,
  options: string[] = [],
  declared?: Declared,
): Plan {
  const { host } = context;
  const words = (kept: readonly Wanted[]): string[] => ['upgrade', ...options, ...excluding(kept)];
  return upgradeAll(
    context,
    {
      scope: program,
      listed: async (kept) =>
        (await host.getFact(facts.dnf.DnfUpdates, { program })).filter(
          (c) => !kept.some(({ name }) => name === c.name),
        ),
      simulate: (kept) => simulateDnf(host, program, words(kept)),
      command: (kept) => sh`${program} -y ${words(kept)}`,
    },
    declared,
  );
}

export function dnfRpm(program: Program, args: OutputOf<typeof PACKAGE_FILE>, context: OperationContext): Plan {
  return ensureRpmFile(context, args, (file) => dnfManager(program, context.host, args.present, [], [], file));
}

// There is no `--` before the packages, since most releases of dnf 5 refuse it.
function dnfManager(
  program: Program,
  host: Host,
  present: boolean,
  install: string[],
  remove: string[],
  file?: string,
): PackageManager {
  function words(verb: Verb, wanted: readonly Wanted[]): string[] {
    if (verb === 'remove') return [verb, ...remove, ...wanted.map(dnfName)];
    if (verb === 'install') return [verb, ...install, ...(file ? [file] : wanted.map(dnfName))];
    // To `upgrade`, a version is only a way to pick packages.
    const free = wanted.filter(({ version }) => !version);
    return [verb, ...install, ...excluding(wanted.filter(({ version }) => version)), ...free.map(dnfName)];
  }
  const command = (verb: Verb) => (wanted: readonly Wanted[]) => sh`${program} -y ${words(verb, wanted)}`;
  const updates = () => host.getFact(facts.dnf.DnfUpdates, { program, options: repositoryOptions(install) });
  return {
    ...rpmManager(host, program, present, updates),
    unchecked: install.some((word) => /^--(downloadonly|installroot|assumeno|setopt=tsflags=test)/.test(word)),
    marks: dnfMarks(program, host),
    simulate: (verb, wanted) => simulateDnf(host, program, words(verb, wanted)),
    install: command('install'),
    upgrade: command('upgrade'),
    remove: command('remove'),
  };
}

function dnfMarks(program: Program, host: Host): Marks {
  async function automaticOnes(item: Wanted): Promise<string[]> {
    const [{ names }, entries] = await Promise.all([host.getFact(DnfAutomatic), resolveRpm(host, item, true)]);
    return entries.map(({ name }) => name).filter((name) => names.includes(name));
  }
  return {
    isAutomatic: async (item) => (await automaticOnes(item)).length > 0,
    async markWanted(wanted) {
      const [{ verb }, ...found] = await Promise.all([host.getFact(DnfAutomatic), ...wanted.map(automaticOnes)]);
      const names = wanted.flatMap(({ name }, at) => (found[at]?.length ? found[at] : name));
      return sh`${program} -y --disablerepo='*' mark ${verb} ${names}`;
    },
  };
}

/** dnf 4 and yum do not show the version that an upgrade replaces. */
async function simulateDnf(host: Host, program: Program, words: string[]): Promise<Simulation> {
  const [simulation, entries] = await Promise.all([
    host.getFact(DnfTrial, { words, place: program }),
    host.getFact(RpmDatabase),
  ]);
  const changes = simulation.changes.map(({ replaces, ...change }) => {
    const old = replaces ? entries.findLast(({ name }) => name === change.name) : undefined;
    return { ...change, from: change.from ?? (old && rpmVersion(old)) };
  });
  return { ...simulation, changes };
}

function excluding(kept: readonly Wanted[]): string[] {
  return kept.map(({ name }) => `--exclude=${name}`);
}

/** dnf wants the architecture after the version. */
function dnfName({ name, version }: Wanted): string {
  if (!version) return name;
  const architecture = ARCHITECTURE.exec(name)?.[0] ?? '';
  return `${name.replace(ARCHITECTURE, '')}-${version}${architecture}`;
}
