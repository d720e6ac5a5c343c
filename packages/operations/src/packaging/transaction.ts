import { type Command, type OperationContext, OperationError, type ShellCommand } from '@fig-deploy/core';
import type { PackageChange, Simulation } from '@fig-deploy/facts';
import { brokenBy, type Compared, expectPackage } from './compare.ts';
import { besides, termsOf, versionChange } from './describe.ts';
import { labelled } from './labelled.ts';
import { listsWillChange } from './lists.ts';
import { type PackageManager, specs, type Verb } from './manager.ts';
import { simulate, untoldNote } from './simulate.ts';
import { watched } from './watched.ts';

interface Request {
  readonly verb: Verb;
  readonly items: readonly Compared[];
  /** All that the operation names. The command must leave those as declared that already are. */
  readonly declared: readonly Compared[];
  /** Only the manager can tell whether there is anything to do. */
  readonly ifNeeded?: boolean;
  /** It is no surprise if the manager finds nothing to do. */
  readonly quiet?: boolean;
  /** For an upgrade: the newer versions. */
  readonly listed?: readonly PackageChange[];
}

/** Yields one command of a package manager, described by the manager's own simulation. Gives whether there was one. */
export async function* transact(
  context: OperationContext,
  manager: PackageManager,
  request: Request,
): AsyncGenerator<Command, boolean, undefined> {
  const { verb, items, ifNeeded } = request;
  if (items.length === 0) return false;
  const { wanted, simulation } = await resolve(context, manager, request);
  const commandFor = manager[verb] ?? manager.install;
  const command = commandFor(wanted).with({
    repeats: verb !== 'remove' && manager.unchecked === true,
    terms: () => items.map((item) => ({ text: `${verb} ${item.spec}`, detail: commandFor([item]).script })),
  });
  const text = `${verb} ${specs(items).join(', ')}`;
  const told = simulation?.refusal === undefined ? simulation : undefined;

  if (told?.changes.length) {
    const exact = manager.unforeseeable
      ? command
      : command.with({ terms: () => termsOf(told.changes, commandFor([]).script) });
    yield described(labelled(exact, text, besides(told.changes, items, verb)), manager, request, told.changes);
  } else if (told && !told.records && verb !== 'remove' && !(await listsWillChange(context.host, manager.scope))) {
    if (!ifNeeded && !request.quiet) context.state.warn(nothingToDo(manager, request), context.host);
    return false;
  } else if (ifNeeded) {
    yield labelled(manager.listing ? watched(command, manager.listing) : command, `${text} if needed`);
  } else {
    const plain = described(labelled(command, text), manager, request, asked(request));
    yield plain.with({
      changes: [...(plain.options.changes ?? []), ...untoldNote(simulation)],
      // Nothing has said that the newer version can be installed.
      bestEffort: verb === 'upgrade',
    });
  }
  return true;
}

/** Finds the packages to name in the command: the items, and the declared ones that the manager would otherwise change. */
async function resolve(
  context: OperationContext,
  manager: PackageManager,
  { verb, items, declared, ifNeeded }: Request,
): Promise<{ wanted: readonly Compared[]; simulation?: Simulation }> {
  const worthAsking = !items.some(({ pending }) => pending) && !(ifNeeded && manager.slowSimulation);
  for (let wanted = items; ; ) {
    const simulation = worthAsking ? await simulate(context, manager.simulate?.(verb, wanted)) : undefined;
    if (!simulation || simulation.refusal !== undefined) {
      const pins = declared.filter(({ satisfied, version }) => manager.sharesDependencies && satisfied && version);
      return { wanted: [...new Set([...wanted, ...pins])], simulation };
    }
    const broken = await brokenBy(manager, declared, simulation.changes);
    if (broken.length === 0) return { wanted, simulation };
    if (broken.every((item) => wanted.includes(item))) {
      const [goal, others] = [items, broken].map((list) => specs(list).join(', '));
      throw new OperationError(`Could not ${verb} ${goal} and keep ${others}. Name versions that go together.`);
    }
    wanted = [...new Set([...wanted, ...broken])];
  }
}

function nothingToDo({ scope }: PackageManager, { verb, items }: Request): string {
  const list = specs(items).join(', ');
  return verb === 'upgrade'
    ? `A newer version of ${list} is listed, but ${scope} cannot install it.`
    : `${list} is not installed as named, but ${scope} finds nothing to do. It may have been replaced by another package, or left out.`;
}

/** What the command does at the least. */
function asked({ verb, items, listed }: Request): PackageChange[] {
  return items.map(({ name, versions, version = 'latest' }) => ({
    name,
    from: versions.join(', ') || undefined,
    to: verb === 'remove' ? undefined : (listed?.find((change) => change.name === name)?.to ?? version),
  }));
}

function described(
  command: ShellCommand,
  manager: PackageManager,
  request: Request,
  changes: readonly PackageChange[],
): ShellCommand {
  // A name that was asked for may not be the package's own, as with a virtual package.
  const aliases = asked(request).filter(({ name }) => !changes.some((change) => change.name === name));
  const isDependency = ({ name, from }: PackageChange): boolean =>
    !!manager.marks && !from && !request.items.some((item) => item.name === name);
  return command.with({
    changes: changes.map(versionChange),
    effects: [...changes, ...aliases].map((change) =>
      expectPackage(manager, change.name, { versions: change.to ? [change.to] : [], automatic: isDependency(change) }),
    ),
    // Files, users and services come and go with a package.
    partialEffects: true,
  });
}
