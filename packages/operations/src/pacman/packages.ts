import { type OperationContext, operation, type Plan } from '@fig-deploy/core';
import { facts, PacmanAutomatic } from '@fig-deploy/facts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { needsPackages, PRESENT, packageList, UPDATE_AND_UPGRADE } from '../packaging/arguments.ts';
import { ensurePackages, type PackageGoal } from '../packaging/ensure-packages.ts';
import { inTurn } from '../packaging/in-turn.ts';
import { pacmanManager, pacmanUpgrade } from './manager.ts';
import { update } from './update.ts';

/**
 * Installs or removes pacman packages. A virtual package counts as installed when a provider is.
 *
 * @example
 * pacman.packages({ packages: ['nginx', 'git'], update: true, upgrade: true });
 */
export const packages = operation({
  name: 'pacman.packages',
  args: {
    /** Names, each with an optional `repository/` (used only when installing) and `=version`. A group stands for its members when installing. */
    packages: packageList,
    ...PRESENT,
    ...UPDATE_AND_UPGRADE,
  },
  touches: SYSTEM_WIDE,
  verify: true,
  check: needsPackages,
  plan(args, context) {
    const declared = args.present ? { manager: pacmanManager(context.host), packages: args.packages } : undefined;
    return inTurn(
      args.update && update.plan(),
      args.upgrade && pacmanUpgrade(context, declared),
      ensure(context, args),
    );
  },
});

async function* ensure(context: OperationContext, { packages, present }: PackageGoal): Plan {
  const { host } = context;
  const [installed] = await Promise.all([
    host.getFact(facts.pacman.PacmanPackages),
    present && host.getFact(PacmanAutomatic),
  ]);
  const unpacked = packages.map(async (spec) => {
    if (Object.hasOwn(installed, spec) || /[=/]/.test(spec)) return spec;
    const members = await host.getFact(facts.pacman.PacmanUnpackGroup, { package: spec });
    if (present) return members.length > 0 ? members : spec;
    const left = members.filter((name) => Object.hasOwn(installed, name));
    if (left.length > 0 && members.length > 1)
      context.state.warn(`The group ${spec} is not removed. Name its packages: ${left.join(', ')}.`, host);
    return spec;
  });
  yield* ensurePackages(context, pacmanManager(host), { packages: (await Promise.all(unpacked)).flat(), present });
}
