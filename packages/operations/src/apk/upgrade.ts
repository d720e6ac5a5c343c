import { arg, operation } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { upgradeAll } from '../packaging/upgrade.ts';
import { apk } from './program.ts';

/**
 * Upgrades all installed Alpine packages.
 *
 * @sampleOnly The test hosts have no apk.
 * @example
 * apk.upgrade({ available: true });
 */
export const upgrade = operation({
  name: 'apk.upgrade',
  args: {
    /** Take what the repositories have even if it is not newer, as when moving to another release. */
    available: arg.boolean().default(false),
  },
  async *plan({ available }, { host }) {
    const pending = await host.getFact(facts.apk.ApkUpdates, { available });
    yield* upgradeAll(host, 'apk', pending, apk(['upgrade', ...flags({ '--available': available })]));
  },
});
