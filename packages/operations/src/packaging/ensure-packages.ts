import { ArgumentError, type OperationContext, type Plan, type ShellCommand } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '@fig-deploy/facts';
import { type Compared, compare, expectPackage } from './compare.ts';
import { labelled } from './labelled.ts';
import { reportUpToDate } from './lists.ts';
import { type Marks, type PackageManager, specs } from './manager.ts';
import { transact } from './transaction.ts';

export interface PackageGoal {
  readonly packages: readonly string[];
  readonly present: boolean;
  readonly latest?: boolean;
}

/** Compares the wanted packages with the installed ones, and yields at most one command of each kind. */
export async function* ensurePackages(context: OperationContext, manager: PackageManager, goal: PackageGoal): Plan {
  const { host, state } = context;
  if (goal.packages.length === 0) return host.noop('no packages were given');
  if (goal.present) return yield* install(context, manager, goal);
  if (goal.latest) state.warn('`latest` does nothing with `present: false`.', host);
  const compared = await compare(host, { ...manager, marks: undefined, holds: undefined }, goal.packages);
  const unclear = compared.find(({ satisfied }) => satisfied === undefined);
  if (unclear) throw new ArgumentError(`cannot tell what "${unclear.spec}" would remove. Give the package's name.`);
  const items = compared.filter(({ satisfied }) => satisfied);
  if (!(yield* transact(context, manager, { verb: 'remove', items, declared: [] }))) host.noop('not installed');
}

async function* install(context: OperationContext, manager: PackageManager, { packages, latest }: PackageGoal): Plan {
  const { host } = context;
  const declared = await compare(host, manager, packages);
  const missing = declared.filter(({ satisfied }) => satisfied === false);
  const undecided = declared.filter(({ satisfied }) => satisfied === undefined);
  const unpinned = declared.filter(({ version, opaque }) => latest && version === undefined && !opaque);
  if (manager.prepare && missing.length + unpinned.length > 0) yield* manager.prepare();

  // The missing ones are asked about too, so that the check afterwards needs no other fact.
  const listed = unpinned.length > 0 ? await manager.outdated?.(unpinned) : [];
  const due = unpinned.filter(({ name, satisfied }) => satisfied && (!listed || listed.some((c) => c.name === name)));
  const installed = yield* transact(context, manager, { verb: 'install', items: missing, declared });
  const decided = yield* transact(context, manager, { verb: 'install', items: undecided, declared, ifNeeded: true });
  const ifNeeded = !listed;
  // An install may have upgraded them on its way.
  const quiet = installed || decided;
  const upgraded = yield* transact(context, manager, {
    verb: 'upgrade',
    items: due,
    declared,
    listed,
    ifNeeded,
    quiet,
  });
  const automatic = declared.filter((item) => item.automatic);
  if (manager.marks && automatic.length > 0) yield await markAsWanted(manager, manager.marks, automatic);
  else if (installed || decided || upgraded) return;
  else if (unpinned.length > 0) await reportUpToDate(host, manager.scope);
  else host.noop(missing.length > 0 ? 'the package manager finds nothing to do' : 'already installed');
}

async function markAsWanted(manager: PackageManager, marks: Marks, items: readonly Compared[]): Promise<ShellCommand> {
  return labelled(await marks.markWanted(items), `mark ${specs(items).join(', ')} as wanted`).with({
    changes: items.map(({ name }) => ({
      kind: 'attribute',
      subject: name,
      attribute: 'installed as',
      before: 'a dependency',
      after: 'wanted',
    })),
    effects: items.map(({ name }) => expectPackage(manager, name, { automatic: false })),
    // The packages are there, so a deploy that may not write the mark goes on. The check afterwards warns.
    failedWhen: () => false,
    bestEffort: true,
    partialEffects: true,
    touches: SYSTEM_PACKAGES,
    terms: () => items.map(({ spec }) => ({ text: `mark ${spec} as wanted`, detail: manager.scope })),
  });
}
