import { type Data, type Inventory, isDeploy, isPlainObject, UsageError } from '@fig-deploy/core';
import { FileError } from './file-error.ts';
import { addGroup } from './groups.ts';
import type { Loading } from './loading.ts';
import { readTextFile } from './read-file.ts';

interface UserModule {
  readonly exports: Data;
  readonly text: string;
}

/** Adds the groups that a TypeScript or JavaScript inventory exports, and gives the names of their hosts. */
export async function addModule(inventory: Inventory, file: string, loading: Loading): Promise<string[]> {
  const module = await readModule(file, loading);
  if (holdsDeploy(module)) {
    throw new UsageError(
      `${file} is a deploy, not an inventory. The inventory comes first: fig-deploy <inventory> ${file}`,
    );
  }
  const hosts: string[][] = [];
  for (const [name, group] of await exportedGroups(module)) hosts.push(await addGroup(inventory, name, group, file));
  return hosts.flat();
}

/** Adds groups that hosts join by their host name or platform. */
export async function addProfiles(inventory: Inventory, file: string, loading: Loading): Promise<void> {
  const module = await readModule(file, loading);
  if (holdsDeploy(module)) return;
  for (const [name, group] of await exportedGroups(module)) {
    // A file beside a deploy must not widen what a command targets.
    if (!isPlainObject(group) || !group.match || group.hosts) {
      throw new FileError(
        { file },
        `the profile ${name} must have a match and no hosts: { match: { platform: 'linux' } }.`,
      );
    }
    await addGroup(inventory, name, group, file);
  }
}

/** A data module's named exports, over the keys of its default export. */
export async function readDataModule(file: string, loading: Loading): Promise<Data> {
  const { default: whole = {}, ...named } = (await readModule(file, loading)).exports;
  if (!isPlainObject(whole)) throw new FileError({ file }, 'the default export of a data file must be a plain object.');
  return { ...whole, ...named };
}

function holdsDeploy({ exports }: UserModule): boolean {
  return typeof exports.default === 'function' || isDeploy(exports.default);
}

async function exportedGroups({ exports, text }: UserModule): Promise<[string, unknown][]> {
  const { default: given = {}, ...named } = exports;
  const whole = await given;
  // A module lists its exports by name, but hosts are deployed to in the order in which they are written.
  const declared = [...text.matchAll(/\b(?:const|let|var)\s+([\w$]+)/g)].map(([, name]) => name);
  const groups = Object.entries(named)
    .filter(([name]) => !name.startsWith('_'))
    .sort(([a], [b]) => declared.indexOf(a) - declared.indexOf(b));
  const all = [...groups, ...Object.entries(isPlainObject(whole) ? whole : { all: whole })];
  return Promise.all(all.map(async ([name, group]): Promise<[string, unknown]> => [name, await group]));
}

async function readModule(file: string, loading: Loading): Promise<UserModule> {
  const { text, encrypted } = await readTextFile(file);
  if (encrypted)
    throw new FileError({ file }, 'code cannot be encrypted. Keep its secrets in a YAML or JSON data file.');
  return { exports: await loading.importModule(file), text };
}
