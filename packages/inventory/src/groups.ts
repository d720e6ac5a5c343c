import { type Data, type GroupDefinition, type Inventory, isPlainObject, toError, UsageError } from '@fig-deploy/core';
import { FileError } from './file-error.ts';
import { findSource } from './sources/registry.ts';

/** Adds a group as a user writes it: a list of hosts, `[hosts, data]` or a `GroupDefinition`. Gives its hosts' names. */
export async function addGroup(inventory: Inventory, name: string, group: unknown, source: string): Promise<string[]> {
  const { hosts = [], ...settings }: Data = definitionOf(group);
  if (!Array.isArray(hosts)) {
    throw new FileError({ file: source }, `the group ${name} must be a list of hosts, or { hosts, data }.`);
  }
  blaming(source, () => inventory.addGroup(name, settings as GroupDefinition, source));
  const added: string[][] = [];
  for (const [index, entry] of hosts.entries()) {
    const [host, data, ...extra] = Array.isArray(entry) ? entry : [entry, {}];
    if (typeof host !== 'string' || !isPlainObject(data) || extra.length > 0) {
      const problem = `item ${index + 1} of the group ${name} must be a name, or a pair such as ['web1', { ssh_port: 2222 }].`;
      throw new FileError({ file: source }, problem);
    }
    added.push(await addHosts(inventory, host, data, source));
  }
  inventory.addGroup(name, added.flat());
  return added.flat();
}

function definitionOf(group: unknown): Data {
  if (isPlainObject(group)) return group;
  const [hosts, data, ...extra] = Array.isArray(group) ? group : [];
  return Array.isArray(hosts) && isPlainObject(data) && extra.length === 0 ? { hosts, data } : { hosts: group ?? null };
}

/** Adds one host, or all those of the source that the name stands for. */
export async function addHosts(inventory: Inventory, name: string, data: Data, source: string): Promise<string[]> {
  const hosts = (await addSource(inventory, name)) ?? [name];
  for (const host of hosts) blaming(source, () => inventory.addHost(host, data, source));
  return hosts;
}

async function addSource(inventory: Inventory, name: string): Promise<string[] | undefined> {
  const [, word, target = ''] = /^@([^/]+)(?:\/(.*))?$/s.exec(name) ?? [];
  const source = word && (await findSource(word));
  if (!source) return undefined;
  let found: unknown;
  try {
    found = await source.load({ target });
  } catch (error) {
    throw new UsageError(`${name}: ${toError(error).message}`, { cause: error });
  }
  const { hosts = [], groups = {}, ...others }: Data = isPlainObject(found) ? found : { hosts: found ?? null };
  if (!Array.isArray(hosts) || !isPlainObject(groups) || Object.keys(others).length > 0) {
    throw new UsageError(`${name}: load() must return a list of hosts, or { hosts, groups }.`);
  }
  const added = [await addGroup(inventory, source.name, { hosts, priority: -1 }, name)];
  for (const [group, definition] of Object.entries(groups))
    added.push(await addGroup(inventory, group, definition, name));
  inventory.addGroup(source.name, added.flat());
  return [...new Set(added.flat())];
}

function blaming(file: string, add: () => unknown): void {
  try {
    add();
  } catch (error) {
    throw error instanceof UsageError ? new FileError({ file }, error.message) : error;
  }
}
