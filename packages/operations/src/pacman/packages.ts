import { type Host, operation, type Plan, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { needsPackages, PRESENT, packageList, UPDATE_AND_UPGRADE } from '../packaging/arguments.ts';
import { ensurePackages, type PackageGoal } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { names, type PackageManager, sameRelease, specs, splitAt } from '../packaging/manager.ts';
import { update } from './update.ts';
import { upgrade } from './upgrade.ts';

/**
 * Installs or removes pacman packages. A virtual package counts as installed when a provider is.
 *
 * @example
 * pacman.packages({ packages: ['nginx', 'git'], update: true, upgrade: true });
 */
export const packages = operation({
  name: 'pacman.packages',
  args: {
    /** Names, each with an optional `repository/` and `=version`. A group stands for its members when installing. */
    packages: packageList,
    ...PRESENT,
    ...UPDATE_AND_UPGRADE,
  },
  check: needsPackages,
  plan: (args, { host }) => inTurn(args.update && update.plan(), args.upgrade && upgrade.plan(), ensure(host, args)),
});

async function* ensure(host: Host, { packages, present }: PackageGoal): Plan {
  const installed = await host.getFact(facts.pacman.PacmanPackages);
  const unpacked = packages.map(async (spec) => {
    if (!present || Object.hasOwn(installed, spec) || /[=/]/.test(spec)) return spec;
    const members = await host.getFact(facts.pacman.PacmanUnpackGroup, { package: spec });
    return members.length > 0 ? members : spec;
  });
  const manager: PackageManager = {
    scope: 'pacman',
    parse: (spec) => splitAt('=')(spec.replace(/^[^/]+\//, '')),
    installed: async () => installed,
    satisfies: sameRelease,
    install: (wanted) => sh`pacman --noconfirm --needed -S -- ${specs(wanted)}`,
    remove: (wanted) => sh`pacman --noconfirm -R -- ${names(wanted)}`,
  };
  yield* ensurePackages(host, manager, { packages: (await Promise.all(unpacked)).flat(), present });
}
