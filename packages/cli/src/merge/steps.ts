import { type Change, type Host, mergeChains, NOT_RUN, type OperationResult, type Step } from '@fig-deploy/core';
import type { RunDocument } from './documents.ts';

interface Entry {
  readonly host: Host;
  readonly key: string;
  readonly result: OperationResult;
}

/** The steps that a document's operations belong to. Hosts share one where it is the same call from the same line. */
export function stepsOf({ dry, hosts }: RunDocument): Step[] {
  const ranks = new Map<string, number>();
  const chains = hosts.map(({ name, operations }) => {
    const host = { name, toString: () => name } as Host;
    const counts = new Map<string, number>();
    return operations.flatMap((given): Entry[] => {
      // Each shard may have had its checkout in another place.
      const site = `${given.operation} ${given.location?.file.split('/').at(-1)}:${given.location?.line}`;
      counts.set(site, (counts.get(site) ?? 0) + 1);
      const key = `${counts.get(site)} ${site}`;
      ranks.set(key, ranks.get(key) ?? ranks.size);
      if (Object.values(NOT_RUN).includes(given.reason ?? '')) return [];
      return [{ host, key, result: { ...given, changes: given.changes.map(changeOf) } }];
    });
  });
  const byRank = (a: string, b: string): number => (ranks.get(a) ?? 0) - (ranks.get(b) ?? 0);
  return mergeChains(chains, ({ key }) => key, byRank).map((entries) => {
    const results = new Map(entries.map(({ host, result }) => [host, result]));
    return {
      ...(entries[0] as Entry).result,
      ...{ rolling: false, nested: false, hosts: [...results.keys()] },
      ...{ planned: dry ? results : new Map(), results: dry ? new Map() : results },
    };
  });
}

// A document has a diff in place of the bytes.
function changeOf(change: Change & { diff?: string }): Change {
  if (change.kind !== 'content') return change;
  return change.readable && change.diff ? { kind: 'note', text: change.diff } : { kind: 'content', path: change.path };
}
