import type { OperationContext, Plan, ShellCommand } from '@fig-deploy/core';
import type { PackageChange, Simulation } from '@fig-deploy/facts';
import { brokenBy, type Compared, compare } from './compare.ts';
import { besides, termsOf, versionChange } from './describe.ts';
import { labelled } from './labelled.ts';
import { reportUpToDate } from './lists.ts';
import type { PackageManager } from './manager.ts';
import { simulate, untoldNote } from './simulate.ts';

/** How a manager upgrades everything but `kept`. */
export interface Upgrade {
  readonly scope: string;
  /** The newer versions. */
  listed(kept: readonly Compared[]): Promise<readonly PackageChange[]>;
  /** All that the command would do, where that is more than `listed` tells. */
  simulate?(kept: readonly Compared[]): Promise<Simulation>;
  command(kept: readonly Compared[]): ShellCommand;
}

/** The packages that the same operation declares, whose versions an upgrade must respect. */
export interface Declared {
  readonly manager: PackageManager;
  readonly packages: readonly string[];
}

/** Runs a manager's command to upgrade everything, if that has anything to do. */
export async function* upgradeAll(context: OperationContext, upgrade: Upgrade, declared?: Declared): Plan {
  const { host, state } = context;
  const [all, compared] = await Promise.all([
    upgrade.listed([]),
    declared ? compare(host, declared.manager, declared.packages) : [],
  ]);
  const kept = declared ? await brokenBy(declared.manager, compared, withInstalled(all, compared)) : [];
  const listed = kept.length > 0 ? await upgrade.listed(kept) : all;
  if (listed.length === 0) return reportUpToDate(host, upgrade.scope);

  const simulation = await simulate(context, upgrade.simulate?.(kept));
  const changes = simulation && simulation.refusal === undefined ? simulation.changes : listed;
  if (changes.length === 0) {
    const names = listed.map(({ name }) => name).join(', ');
    state.warn(`A newer version of ${names} is listed, but ${upgrade.scope} cannot install it.`, host);
    return host.noop('nothing newer can be installed');
  }
  // A mere list of newer versions may not give the old ones.
  const upgraded = changes.filter(({ from, to }) => to && (from || (upgrade.simulate && changes === listed)));
  const text = `upgrade ${upgraded.length} ${upgraded.length === 1 ? 'package' : 'packages'}`;
  yield labelled(upgrade.command(kept), text, besides(changes, upgraded, 'upgrade')).with({
    changes: [...changes.map(versionChange), ...untoldNote(simulation)],
    terms: () => termsOf(changes, upgrade.command([]).script),
    // Some managers upgrade only themselves first, and newer versions may be published meanwhile.
    bestEffort: true,
  });
}

function withInstalled(changes: readonly PackageChange[], compared: readonly Compared[]): PackageChange[] {
  return changes.map((change) => ({
    ...change,
    from: change.from ?? compared.find(({ name }) => name === change.name)?.versions.at(-1),
  }));
}
