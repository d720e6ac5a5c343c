import { arg, type OperationContext, type OutputOf, type Plan } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import type { Compared } from '../packaging/compare.ts';
import { type Declared, upgradeAll } from '../packaging/upgrade.ts';
import { aptGet, LOCK_TIMEOUT } from './apt-get.ts';
import { refreshStaleLists } from './update.ts';

export const UPGRADE_ARGUMENTS = {
  /** Also remove the dependencies that nothing needs any more. */
  autoRemove: arg.boolean().default(false),
  ...LOCK_TIMEOUT,
};

export async function* upgradeWith(
  context: OperationContext,
  verb: 'upgrade' | 'dist-upgrade',
  { autoRemove, lockTimeout, refreshed }: OutputOf<typeof UPGRADE_ARGUMENTS> & { refreshed?: boolean },
  declared?: Declared,
): Plan {
  const words = (kept: readonly Compared[]): string[] => [
    verb,
    ...(autoRemove ? ['--autoremove'] : []),
    ...kept.map(({ name, versions }) => `${name}=${versions[0]}`),
  ];
  const listed = (kept: readonly Compared[]) => context.host.getFact(facts.apt.AptSimulation, { command: words(kept) });
  if (!refreshed) {
    // Asked for together, to save a round trip. An error comes again below.
    await Promise.allSettled([listed([]), context.host.getFact(facts.apt.AptListsAge)]);
    yield* refreshStaleLists(context, lockTimeout);
  }
  yield* upgradeAll(context, { scope: 'apt', listed, command: (kept) => aptGet(words(kept), lockTimeout) }, declared);
}
