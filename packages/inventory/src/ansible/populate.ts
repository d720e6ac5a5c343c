import { join } from 'node:path';
import type { Inventory } from '@fig-deploy/core';
import type { Warn } from '../file-error.ts';
import type { Layer } from '../formats/document.ts';
import type { Group, Tree } from './tree.ts';
import { readVarsFolder } from './vars-folders.ts';

type LayersByName = ReadonlyMap<string, readonly Layer[]>;

/** Adds a tree, and the group_vars/ and host_vars/ in `folders`, to an inventory. Gives the sources that it added. */
export async function populate(
  inventory: Inventory,
  tree: Tree,
  folders: readonly string[],
  warn: Warn,
): Promise<Set<string>> {
  const groups = tree.flatten();
  const groupVars: LayersByName[] = [];
  const hostVars: LayersByName[] = [];
  for (const folder of folders) {
    groupVars.push(await readVarsFolder(join(folder, 'group_vars'), tree.groups.keys(), warn));
    hostVars.push(await readVarsFolder(join(folder, 'host_vars'), tree.hosts.keys(), warn));
  }
  const sources = new Set<string>();
  // Before the hosts, since adding data to a group visits every host there is.
  for (const [priority, { name, layers }] of groups.entries()) {
    inventory.addGroup(name, { priority });
    for (const { data, source } of [...layers, ...layersOf(name, groupVars)]) {
      inventory.addGroup(name, { data }, source);
      sources.add(source);
    }
  }
  for (const host of tree.hosts.keys()) inventory.addHost(host);
  for (const { name, hosts } of groups) inventory.addGroup(name, [...hosts]);
  for (const [host, own] of tree.hosts) {
    const joined = inventory.getHost(host).groups.flatMap((name) => tree.groups.get(name) ?? []);
    for (const { data, source } of [...promoted(joined, groupVars), ...own, ...layersOf(host, hostVars)]) {
      inventory.addHost(host, data, source);
      sources.add(source);
    }
  }
  return sources;
}

/**
 * An `Inventory` ranks data by group. Ansible ranks it first by where it is written: even group_vars/all beats a
 * child group's variable in the inventory file. Where the two disagree, Ansible's winner becomes the host's own.
 */
function promoted(groups: readonly Group[], groupVars: readonly LayersByName[]): Layer[] {
  const byGroup = winners(groups.flatMap(({ name, layers }) => [...layers, ...layersOf(name, groupVars)]));
  const named = groups.filter(({ name }) => name !== 'all');
  const byPlace = winners([
    ...layersOf('all', groupVars),
    ...groupVars.flatMap((folder) => named.flatMap(({ name }) => folder.get(name) ?? [])),
  ]);
  return [...byPlace]
    .filter(([key, layer]) => byGroup.get(key) !== layer)
    .map(([key, { source, data }]) => ({ source, data: { [key]: data[key] } }));
}

function winners(layers: readonly Layer[]): Map<string, Layer> {
  const found = new Map<string, Layer>();
  for (const layer of layers) for (const key of Object.keys(layer.data)) found.set(key, layer);
  return found;
}

function layersOf(name: string, folders: readonly LayersByName[]): Layer[] {
  return folders.flatMap((folder) => folder.get(name) ?? []);
}
