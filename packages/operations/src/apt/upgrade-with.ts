import { arg, type Host, type OutputOf, type Plan } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { upgradeAll } from '../packaging/upgrade.ts';
import { aptGet, LOCK_TIMEOUT } from './apt-get.ts';

export const UPGRADE_ARGUMENTS = {
  /** Also remove the dependencies that nothing needs any more. */
  autoRemove: arg.boolean().default(false),
  ...LOCK_TIMEOUT,
};

export async function* upgradeWith(
  host: Host,
  verb: 'upgrade' | 'dist-upgrade',
  { autoRemove, lockTimeout }: OutputOf<typeof UPGRADE_ARGUMENTS>,
): Plan {
  const command = autoRemove ? [verb, '--autoremove'] : [verb];
  const pending = await host.getFact(facts.apt.AptSimulation, { command });
  yield* upgradeAll(host, 'apt', pending, aptGet(command, lockTimeout));
}
