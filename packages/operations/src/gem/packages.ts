import { type Host, operation, sh } from '@fig-deploy/core';
import { facts, GemTrial, type Simulation } from '@fig-deploy/facts';
import { placesOf } from '../packaging/areas.ts';
import { LATEST, needsPackages, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { names, type PackageManager, specs, splitAt } from '../packaging/manager.ts';
import { inRange } from '../packaging/version-range.ts';
import { entryOf } from '../settings.ts';

/**
 * Installs, upgrades or removes Ruby gems. Removing one without a version removes all of its versions.
 *
 * @example
 * gem.packages({ packages: ['bundler', 'rake:~>13.0'] });
 */
export const packages = operation({
  name: 'gem.packages',
  args: {
    /** Names, each with an optional `:version` or `:requirement`; also paths of `.gem` files on the host. */
    packages: packageList,
    ...PRESENT,
    ...LATEST,
  },
  touches: placesOf('gem'),
  verify: true,
  check: needsPackages,
  plan(args, context) {
    const { host } = context;
    // To gem, `--` starts the arguments for building extensions.
    const manager: PackageManager = {
      scope: 'gem',
      listing: sh`gem list --local`,
      parse: (spec) => (spec.endsWith('.gem') ? { name: spec, opaque: true } : splitAt(':')(spec)),
      installed: () => host.getFact(facts.gem.GemPackages, { defaultGems: args.present }),
      satisfies: inRange,
      outdated: () => host.getFact(facts.gem.GemUpdates),
      slowSimulation: true,
      simulate: (verb, wanted) =>
        verb === 'remove'
          ? undefined
          : simulate(host, verb === 'install' ? ['--conservative', ...specs(wanted)] : names(wanted)),
      install: (wanted) => sh`gem install --no-document --conservative ${specs(wanted)}`,
      upgrade: (wanted) => sh`gem install --no-document ${names(wanted)}`,
      remove: (wanted) => sh`gem uninstall --all --executables --abort-on-dependent ${specs(wanted)}`,
    };
    return ensurePackages(context, manager, args);
  },
});

async function simulate(host: Host, words: string[]): Promise<Simulation> {
  const [simulation, installed] = await Promise.all([
    host.getFact(GemTrial, { words }),
    host.getFact(facts.gem.GemPackages),
  ]);
  const changes = simulation.changes.filter(({ name, to = '' }) => !entryOf(installed, name)?.includes(to));
  return { ...simulation, changes };
}
