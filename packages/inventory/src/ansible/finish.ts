import { isDeepStrictEqual } from 'node:util';
import { type Host, type Inventory, secret, UsageError } from '@fig-deploy/core';
import type { Warn } from '../file-error.ts';
import { connectionSettings, IGNORED_VARIABLES, isPassword, type Setting } from './connection.ts';
import type { Tree } from './tree.ts';
import { Variables } from './variables.ts';

/** Once all data is in: works out expressions, then adds our connection keys for the `ansible_*` variables. */
export async function finishVariables(
  inventory: Inventory,
  tree: Tree,
  sources: ReadonlySet<string>,
  warn: Warn,
): Promise<void> {
  const variables = new Variables(inventory, sources, tree.hostFiles);
  const resolved = new Map<Host, Awaited<ReturnType<Variables['resolve']>>>();
  // First, so that what other expressions make of a password is masked too.
  for (const host of inventory) {
    for (const [key, value] of Object.entries(host.data))
      if (isPassword(key) && !variables.isWorkedOut(host, key)) markPassword(value);
  }
  for (const host of inventory) {
    for (const { value } of await variables.resolve(host, isPassword)) markPassword(value);
  }
  // All are worked out before any is stored, so that no result is taken for a template again.
  for (const host of inventory) resolved.set(host, await variables.resolve(host));
  for (const [host, values] of resolved) {
    for (const { key, value, source } of values) inventory.addHost(host.name, { [key]: value ?? null }, source);
    addConnection(inventory, host, sources);
  }
  for (const [variable, advice] of Object.entries(IGNORED_VARIABLES)) {
    const host = inventory.hosts.find(({ data }) => Object.hasOwn(data, variable));
    if (host) warn(`${inventory.dataSources(host.name)[variable]}: ${variable} is ignored. ${advice}`);
  }
}

function markPassword(value: unknown): void {
  if (typeof value === 'string' || typeof value === 'number') secret(String(value));
}

function addConnection(inventory: Inventory, host: Host, ansibleSources: ReadonlySet<string>): void {
  const sources = inventory.dataSources(host.name);
  const isNew = ({ key, value, variable }: Setting): boolean => {
    const source = sources[key];
    if (source === undefined) return true;
    // In group_data/ or on the command line the key is meant as ours. In Ansible's files it may mean anything.
    const given = host.data[key];
    if (!ansibleSources.has(source) || isDeepStrictEqual(given, value) || String(given) === String(value)) return false;
    throw new UsageError(
      `${source}: ${key} of ${host.name} is a connection setting here, and ${variable} differs. Rename it.`,
    );
  };
  try {
    for (const { key, value, variable } of connectionSettings(host.name, host.data).filter(isNew)) {
      inventory.addHost(host.name, { [key]: value }, `${variable} in ${sources[variable]}`);
    }
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    // Stops a run only if it selects this host.
    inventory.addHost(host.name, { connect_to: error }, 'the ansible_* variables');
  }
}
