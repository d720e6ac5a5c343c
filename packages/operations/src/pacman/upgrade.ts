import { operation, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { upgradeAll } from '../packaging/upgrade.ts';

/**
 * Upgrades all installed packages to the versions in pacman's lists.
 *
 * @example
 * pacman.upgrade();
 */
export const upgrade = operation({
  name: 'pacman.upgrade',
  args: {},
  async *plan(_, { host }) {
    yield* upgradeAll(host, 'pacman', await host.getFact(facts.pacman.PacmanUpdates), sh`pacman --noconfirm -Su`);
  },
});
