import { operation } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { upgradeAll } from '../packaging/upgrade.ts';
import { zypper } from './manager.ts';

/**
 * Upgrades all installed packages, as `zypper update` does.
 *
 * @example
 * zypper.update();
 */
export const update = operation({
  name: 'zypper.update',
  args: {},
  async *plan(_, { host }) {
    yield* upgradeAll(host, 'zypper', await host.getFact(facts.zypper.ZypperUpdates), zypper(['update']));
  },
});
