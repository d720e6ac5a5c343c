import { createHash } from 'node:crypto';
import { UsageError } from '../../errors.ts';
import { nameMatcher } from '../../text/glob.ts';
import { didYouMean } from '../../text/suggest.ts';
import type { StateOptions } from '../run/options.ts';
import type { Host } from './host.ts';
import { groupMatches, type Inventory } from './inventory.ts';

export function hostsInLimit(inventory: Inventory, { limit, exclude = [], shard }: StateOptions): Set<Host> {
  const hosts = limit ? selectHosts(inventory, limit) : new Set(inventory.hosts);
  for (const host of selectHosts(inventory, exclude)) hosts.delete(host);
  if (!shard) return hosts;
  const { index, count } = shard;
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count) {
    throw new UsageError(`There is no shard ${index}/${count}. Shards are numbered from 1 to their count.`);
  }
  return new Set([...hosts].filter((host) => shardOf(host, count) === index));
}

/** The hosts named by any of the patterns: names, groups and globs, also several with commas between. */
function selectHosts(inventory: Inventory, patterns: readonly string[]): Set<Host> {
  const parts = patterns.flatMap((pattern) => (inventory.hasHost(pattern) ? [pattern] : splitList(pattern)));
  return new Set(parts.flatMap((part) => selectOne(inventory, part)));
}

function splitList(pattern: string): string[] {
  const parts = pattern.split(',').flatMap((part) => part.trim() || []);
  // An unset variable in `--limit "$HOSTS"` must not mean every host.
  if (parts.length === 0) throw new UsageError('A list of hosts or groups is empty.');
  return parts;
}

function selectOne(inventory: Inventory, pattern: string): readonly Host[] {
  if (groupMatches(inventory).has(pattern)) {
    throw new UsageError(`Hosts join the group "${pattern}" only once connected, so it cannot select them.`);
  }
  const matches = nameMatcher(pattern);
  const groupNames = Object.keys(inventory.groups);
  const groups = groupNames.filter(matches);
  const hosts = inventory.hosts.filter((host) => matches(host.name));
  if (groups.length + hosts.length > 0) return [...hosts, ...groups.flatMap((name) => inventory.getGroup(name))];
  const names = [...groupNames, ...inventory.hosts.map((host) => host.name)];
  throw new UsageError(
    `No host or group matches "${pattern}".${didYouMean(pattern, names) || ` The groups are ${groupNames.join(', ')}.`}`,
  );
}

function shardOf(host: Host, count: number): number {
  return (createHash('sha256').update(host.name).digest().readUInt32BE() % count) + 1;
}
