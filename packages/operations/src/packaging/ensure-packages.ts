import type { Host, Plan, ShellCommand } from '@fig-deploy/core';
import type { PackageChange } from '@fig-deploy/facts';
import { expectation, foreseen } from '../foreseen.ts';
import { reportUpToDate } from './lists.ts';
import { type PackageManager, sameVersion, specs, type Wanted } from './manager.ts';
import { versionChange } from './upgrade.ts';

export interface PackageGoal {
  readonly packages: readonly string[];
  readonly present: boolean;
  readonly latest?: boolean;
}

interface Compared extends Wanted {
  readonly versions: readonly string[];
  readonly satisfied: boolean;
}

/** Compares the wanted packages with the installed ones, and yields at most one command of each kind. */
export async function* ensurePackages(host: Host, manager: PackageManager, goal: PackageGoal): Plan {
  if (goal.packages.length === 0) return host.noop('no packages were given');
  const compared = await compare(host, manager, goal.packages);
  const installed = compared.filter(({ satisfied }) => satisfied);

  if (!goal.present) {
    if (installed.length === 0) return host.noop('not installed');
    yield described(manager.remove(installed), 'remove', manager, installed, () => undefined);
    return;
  }

  const missing = compared.filter(({ satisfied }) => !satisfied);
  const unpinned = goal.latest ? installed.filter(({ version }) => version === undefined) : [];
  const upgrade = unpinned.length > 0 ? await planUpgrade(manager, unpinned) : undefined;
  if (missing.length > 0)
    yield described(manager.install(missing), 'install', manager, missing, ({ version }) => version ?? 'latest');
  if (upgrade) yield upgrade;
  if (upgrade || missing.length > 0) return;
  return unpinned.length > 0 ? reportUpToDate(host, manager.scope) : host.noop('already installed');
}

async function compare(host: Host, manager: PackageManager, packages: readonly string[]): Promise<Compared[]> {
  const wanted = [...new Set(packages)].map((spec): Wanted => ({ spec, name: spec, ...manager.parse?.(spec) }));
  const [installed, pending] = await Promise.all([manager.installed(wanted), foreseen<string[]>(host)]);
  const { satisfies = sameVersion } = manager;
  return Promise.all(
    wanted.map(async (item) => {
      const { name, version } = item;
      const versions = pending([manager.scope, name]) ?? ((Object.hasOwn(installed, name) && installed[name]) || []);
      const fits = await Promise.all(versions.map((have) => !version || have === version || satisfies(have, version)));
      return { ...item, versions, satisfied: fits.includes(true) };
    }),
  );
}

async function planUpgrade(manager: PackageManager, wanted: readonly Wanted[]): Promise<ShellCommand | undefined> {
  const changes: readonly PackageChange[] | undefined = await manager.outdated?.(wanted);
  const due = changes ? wanted.filter(({ name }) => changes.some((change) => change.name === name)) : wanted;
  if (due.length === 0) return undefined;
  return (manager.upgrade ?? manager.install)(due).with({
    label: `upgrade ${specs(due).join(', ')}`,
    changes: changes?.filter((change) => due.some(({ name }) => name === change.name)).map(versionChange),
  });
}

function described(
  command: ShellCommand,
  verb: string,
  { scope }: PackageManager,
  items: readonly Compared[],
  after: (item: Compared) => string | undefined,
): ShellCommand {
  return command.with({
    label: `${verb} ${specs(items).join(', ')}`,
    changes: items.map((item) =>
      versionChange({ name: item.name, from: item.versions.join(', ') || undefined, to: after(item) }),
    ),
    effects: items.map((item) => expectation([scope, item.name], [after(item) ?? []].flat())),
    // Dependencies, files, users and services come and go with a package.
    partialEffects: true,
  });
}
