import { join } from 'node:path';
import { type Inventory, UsageError } from '@fig-deploy/core';
import { at, FileError } from './file-error.ts';
import { filesUnder, isFolder, namesIn, statOf } from './folders.ts';
import { type Layer, readLayer } from './formats/document.ts';
import type { Loading } from './loading.ts';
import { addProfiles, readDataModule } from './module.ts';
import { DOCUMENT_EXTENSIONS, formatOf, isModule, MODULE_EXTENSIONS } from './read-file.ts';

// Taken for data files, so that they are refused and not passed over.
const UNSUPPORTED = ['.py', '.toml', '.ini', '.cjs', '.cts'];
const EXTENSIONS = [...MODULE_EXTENSIONS, ...DOCUMENT_EXTENSIONS, ...UNSUPPORTED];

/** Adds each folder's profiles, group_data/ and host_data/. Files for other inventories' groups and hosts are not read. */
export async function addDataDirectories(
  inventory: Inventory,
  folders: readonly string[],
  loading: Loading,
): Promise<void> {
  const profiles = folders.flatMap((folder) =>
    MODULE_EXTENSIONS.map((extension) => join(folder, `profiles${extension}`)),
  );
  for (const file of profiles.filter(statOf)) await addProfiles(inventory, file, loading);
  for (const folder of folders) {
    await addGroupData(inventory, join(folder, 'group_data'), loading);
    warnOfBareFiles(join(folder, 'host_data'), (name) => inventory.hasHost(name), loading);
    for (const [host, file] of dataFiles(join(folder, 'host_data'))) {
      if (!inventory.hasHost(host)) continue;
      const { data, source } = await readData(file, loading);
      inventory.addHost(host, data, source);
    }
  }
}

/** Adds a folder that the user has named, so one that gives nothing is a mistake. */
export async function addGroupDataFolder(inventory: Inventory, folder: string, loading: Loading): Promise<void> {
  if (!isFolder(folder)) throw new UsageError(`--group-data ${folder}: there is no such folder.`);
  if ((await addGroupData(inventory, folder, loading)) === 0)
    loading.warn(`--group-data ${folder}: no file there is named after a group, as all.ts or web.yml would be.`);
}

/** Gives the number of files that it has read. */
async function addGroupData(inventory: Inventory, folder: string, loading: Loading): Promise<number> {
  const groups = new Set(Object.keys(inventory.groups));
  warnOfBareFiles(folder, (name) => groups.has(name), loading);
  const files = dataFiles(folder).filter(([group]) => groups.has(group));
  for (const [group, file] of files) {
    const { data, source } = await readData(file, loading);
    inventory.addGroup(group, { data }, source);
  }
  return files.length;
}

export function hasGroupData(group: string, folders: readonly string[]): boolean {
  return folders.some((folder) => dataFiles(join(folder, 'group_data')).some(([name]) => name === group));
}

/** Each file, and whom it is for: `web.ts` and `web/*` are for `web`, and `@docker/db.ts` is for `@docker/db`. */
function dataFiles(folder: string, prefix = ''): [name: string, file: string][] {
  return namesIn(folder).flatMap((entry): [string, string][] => {
    const path = join(folder, entry);
    if (!isFolder(path)) return isDataFile(entry) ? [[prefix + entry.replace(/\.\w+(\.age)?$/, ''), path]] : [];
    const files = filesUnder(path, (name, nested) => nested || isDataFile(name));
    const own = files.map((file): [string, string] => [prefix + entry, file]);
    return entry.startsWith('@') ? [...own, ...dataFiles(path, `${entry}/`)] : own;
  });
}

// Ansible reads group_vars/all, with no extension, as YAML.
function warnOfBareFiles(folder: string, isKnown: (name: string) => boolean, { warn }: Loading): void {
  for (const name of namesIn(folder).filter((name) => isKnown(name) && !isDataFile(name))) {
    const file = join(folder, name);
    if (!isFolder(file)) warn(at({ file }, `it is not read, since it has no extension. Name it ${name}.yml.`));
  }
}

function isDataFile(name: string): boolean {
  return EXTENSIONS.includes(formatOf(name));
}

async function readData(file: string, loading: Loading): Promise<Layer> {
  if (UNSUPPORTED.includes(formatOf(file))) {
    throw new FileError({ file }, 'a data file is TypeScript, JavaScript (ESM), YAML or JSON. Convert this one.');
  }
  return isModule(file)
    ? { source: file, data: await readDataModule(file, loading) }
    : readLayer(file, { ansible: false, warn: loading.warn });
}
