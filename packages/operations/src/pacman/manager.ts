import { type Host, type OperationContext, type Plan, sh } from '@fig-deploy/core';
import { facts, PacmanAutomatic, PacmanTrial, type Simulation } from '@fig-deploy/facts';
import {
  names,
  type PackageManager,
  sameRelease,
  specs,
  splitAt,
  type Verb,
  type Wanted,
} from '../packaging/manager.ts';
import { type Declared, upgradeAll } from '../packaging/upgrade.ts';
import { entryOf } from '../settings.ts';

export function pacmanManager(host: Host): PackageManager {
  const words = (verb: Verb, wanted: readonly Wanted[]): string[] =>
    verb === 'remove' ? ['-R', '--', ...names(wanted)] : ['--needed', '-S', '--', ...specs(wanted)];
  return {
    scope: 'pacman',
    sharesDependencies: true,
    parse: (spec) => splitAt('=')(spec.replace(/^[^/]+\//, '')),
    installed: () => host.getFact(facts.pacman.PacmanPackages),
    satisfies: sameRelease,
    marks: {
      isAutomatic: async ({ name }) => (await host.getFact(PacmanAutomatic)).includes(name),
      markWanted: (wanted) => sh`pacman -D --asexplicit -- ${names(wanted)}`,
    },
    simulate: (verb, wanted) => simulatePacman(host, words(verb, wanted)),
    install: (wanted) => sh`pacman --noconfirm ${words('install', wanted)}`,
    remove: (wanted) => sh`pacman --noconfirm ${words('remove', wanted)}`,
  };
}

export function pacmanUpgrade(context: OperationContext, declared?: Declared): Plan {
  const words = (kept: readonly Wanted[]): string[] => ['-Su', ...kept.map(({ name }) => `--ignore=${name}`)];
  return upgradeAll(
    context,
    {
      scope: 'pacman',
      // `pacman -Qu` would miss a package that another replaces.
      async listed(kept) {
        const { changes, refusal } = await simulatePacman(context.host, words(kept));
        return refusal === undefined ? changes : context.host.getFact(facts.pacman.PacmanUpdates);
      },
      command: (kept) => sh`pacman --noconfirm ${words(kept)}`,
    },
    declared,
  );
}

async function simulatePacman(host: Host, words: string[]): Promise<Simulation> {
  const [simulation, installed] = await Promise.all([
    host.getFact(PacmanTrial, { words }),
    host.getFact(facts.pacman.PacmanPackages),
  ]);
  const changes = simulation.changes.map((change) => ({ ...change, from: entryOf(installed, change.name)?.[0] }));
  return { ...simulation, changes };
}
