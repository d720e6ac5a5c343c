import { createHash } from 'node:crypto';
import type { Host } from '@fig-deploy/core';
import { Checksum, childPath, HASHED_APART, hasStrayBytes, Inspect, type TreeItems } from '@fig-deploy/facts';
import type { WantedTree } from './wanted.ts';

/** A hash of all that a local tree holds. */
export async function digestOf(tree: WantedTree): Promise<string> {
  const hash = createHash('sha256');
  for (const [name, item] of tree) {
    const body = item.type === 'file' ? await item.content.sha256?.() : item.type === 'link' && item.target;
    hash.update(JSON.stringify([name, item.type, item.mode, body]));
  }
  return hash.digest('hex');
}

/**
 * Adds the hashes that a listing lacks, for the files that could be the wanted ones: those that are very large, and
 * those with a name that uutils cannot print.
 */
export async function withMissingHashes(
  host: Host,
  root: string,
  items: TreeItems,
  wanted: WantedTree,
): Promise<TreeItems> {
  const lacking = [...items].filter(([name, { entry, sha256 }]) => {
    const item = sha256 || entry.type !== 'file' ? undefined : wanted.get(name);
    return (
      item?.type === 'file' && item.content.size === entry.size && (entry.size > HASHED_APART || hasStrayBytes(name))
    );
  });
  if (lacking.length === 0) return items;
  const hashed = lacking.map(async ([name, { entry }]) => {
    const path = childPath(root, name);
    const sha256 = hasStrayBytes(name)
      ? await host.getFact(Checksum, { path, algorithm: 'sha256' })
      : (await host.getFact(Inspect, { path, size: entry.size })).sha256;
    return [name, { entry, sha256 }] as const;
  });
  return new Map([...items, ...(await Promise.all(hashed))]);
}
