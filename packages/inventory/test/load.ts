import { resolve } from 'node:path';
import { scratch } from '../../../e2e/support/scratch.ts';
import { loadInventory } from '../src/index.ts';

/** Writes the files to a new folder, and loads `spec` (by default the first file) from inside it. */
export async function load(files, spec = Object.keys(files)[0], options = {}) {
  const before = process.cwd();
  process.chdir(typeof files === 'string' ? files : scratch(files));
  try {
    return await loadInventory(spec, { importModule: (file) => import(resolve(file)), warn() {}, ...options });
  } finally {
    process.chdir(before);
  }
}

export function groupsOf(inventory) {
  return Object.fromEntries(Object.entries(inventory.groups).map(([name, hosts]) => [name, hosts.map(String)]));
}

export function dataOf(inventory) {
  return Object.fromEntries(inventory.hosts.map((host) => [host.name, { ...host.data }]));
}
