import { arg, operation } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { upgradeAll } from '../packaging/upgrade.ts';
import { apk } from './program.ts';

/**
 * Upgrades all installed Alpine packages.
 *
 * @example
 * apk.upgrade({ available: true });
 */
export const upgrade = operation({
  name: 'apk.upgrade',
  args: {
    /** Take what the repositories have even if it is not newer, as when moving to another release. */
    available: arg.boolean().default(false),
  },
  touches: SYSTEM_WIDE,
  verify: true,
  plan: ({ available }, context) =>
    upgradeAll(context, {
      scope: 'apk',
      listed: () => context.host.getFact(facts.apk.ApkUpdates, { available }),
      command: () => apk(['upgrade', ...flags({ '--available': available })]),
    }),
});
