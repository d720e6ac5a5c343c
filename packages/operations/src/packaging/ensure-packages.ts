import { ArgumentError, type Host, type Plan, type ShellCommand } from '@fig-deploy/core';
import { expectation, foreseen } from '../foreseen.ts';
import { entryOf } from '../settings.ts';
import { labelled } from './labelled.ts';
import { reportUpToDate } from './lists.ts';
import { type PackageManager, sameVersion, specs, type Wanted } from './manager.ts';
import { versionChange } from './upgrade.ts';
import { watched } from './watched.ts';

export interface PackageGoal {
  readonly packages: readonly string[];
  readonly present: boolean;
  readonly latest?: boolean;
}

interface Compared extends Wanted {
  readonly versions: readonly string[];
  /** Undefined where only the manager can tell. */
  readonly satisfied: boolean | undefined;
}

/** Compares the wanted packages with the installed ones, and yields at most one command of each kind. */
export async function* ensurePackages(host: Host, manager: PackageManager, goal: PackageGoal): Plan {
  if (goal.packages.length === 0) return host.noop('no packages were given');
  const compared = await compare(host, manager, goal.packages);
  yield* goal.present ? install(host, manager, compared, goal.latest) : remove(host, manager, compared);
}

async function compare(host: Host, manager: PackageManager, packages: readonly string[]): Promise<Compared[]> {
  const wanted = [...new Set(packages)].map((spec): Wanted => ({ spec, name: spec, ...manager.parse?.(spec) }));
  const [installed, pending] = await Promise.all([manager.installed(wanted), foreseen<string[]>(host)]);
  const { satisfies = sameVersion } = manager;
  return Promise.all(
    wanted.map(async (item) => {
      const { name, version } = item;
      const versions = pending(keyOf(manager, name)) ?? entryOf(installed, name) ?? [];
      const fits = await Promise.all(versions.map((have) => !version || have === version || satisfies(have, version)));
      const undecided = item.opaque || fits.includes(undefined);
      return { ...item, versions, satisfied: fits.includes(true) || (undecided ? undefined : false) };
    }),
  );
}

async function* install(host: Host, manager: PackageManager, compared: readonly Compared[], latest?: boolean): Plan {
  const missing = compared.filter(({ satisfied }) => satisfied === false);
  const undecided = compared.filter(({ satisfied }) => satisfied === undefined);
  const unpinned = compared.filter(({ satisfied, version }) => latest && satisfied && version === undefined);
  const upgrade = unpinned.length > 0 ? await planUpgrade(manager, unpinned) : undefined;

  if (missing.length > 0) yield described(manager.install(missing), 'install', manager, missing);
  if (undecided.length > 0) yield leftToManager(manager.install(undecided), 'install', manager, undecided);
  if (upgrade) yield upgrade;
  if (upgrade || missing.length + undecided.length > 0) return;
  return unpinned.length > 0 ? reportUpToDate(host, manager.scope) : host.noop('already installed');
}

function* remove(host: Host, manager: PackageManager, compared: readonly Compared[]): Generator<ShellCommand> {
  const unclear = compared.find(({ satisfied }) => satisfied === undefined);
  if (unclear) throw new ArgumentError(`cannot tell what "${unclear.spec}" would remove. Give the package's name.`);
  const installed = compared.filter(({ satisfied }) => satisfied);
  if (installed.length === 0) return host.noop('not installed');
  yield described(manager.remove(installed), 'remove', manager, installed);
}

async function planUpgrade(manager: PackageManager, wanted: readonly Wanted[]): Promise<ShellCommand | undefined> {
  const { upgrade = manager.install } = manager;
  if (!manager.outdated) return leftToManager(upgrade(wanted), 'upgrade', manager, wanted);
  const changes = (await manager.outdated(wanted)).filter((change) => wanted.some(({ name }) => name === change.name));
  const due = wanted.filter(({ name }) => changes.some((change) => change.name === name));
  if (due.length === 0) return undefined;
  return labelled(upgrade(due), `upgrade ${specs(due).join(', ')}`).with({ changes: changes.map(versionChange) });
}

function leftToManager(
  command: ShellCommand,
  verb: string,
  { listing }: PackageManager,
  items: readonly Wanted[],
): ShellCommand {
  return labelled(listing ? watched(command, listing) : command, `${verb} ${specs(items).join(', ')} if needed`);
}

function described(
  command: ShellCommand,
  verb: 'install' | 'remove',
  manager: PackageManager,
  items: readonly Compared[],
): ShellCommand {
  const after = ({ version = 'latest' }: Compared): string[] => (verb === 'install' ? [version] : []);
  return labelled(command, `${verb} ${specs(items).join(', ')}`).with({
    changes: items.map((item) =>
      versionChange({ name: item.name, from: item.versions.join(', ') || undefined, to: after(item)[0] }),
    ),
    effects: items.map((item) => expectation(keyOf(manager, item.name), after(item))),
    // Dependencies, files, users and services come and go with a package.
    partialEffects: true,
  });
}

function keyOf({ scope, kind = '' }: PackageManager, name: string): string[] {
  return [scope, kind, name];
}
