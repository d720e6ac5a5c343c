import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { toError } from '@fig-deploy/core';
import { FileError } from './file-error.ts';

/** Follows links. Gives `undefined` for anything that cannot be reached, such as a host list too long to be a path. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The names in a folder, sorted, without hidden files and editors' backups. None if there is no such folder. */
export function namesIn(folder: string): string[] {
  if (!isFolder(folder)) return [];
  try {
    return readdirSync(folder)
      .filter((name) => !/^\.|~$/.test(name))
      .sort();
  } catch (error) {
    throw new FileError({ file: folder }, `cannot be listed (${toError(error).message}).`);
  }
}

/** The files under a folder, in the order of their names. `wanted` is asked about folders too. */
export function filesUnder(
  folder: string,
  wanted: (name: string, isFolder: boolean) => boolean,
  above: readonly string[] = [],
): string[] {
  const real = realpathSync(folder);
  if (above.includes(real)) throw new FileError({ file: folder }, 'this link leads back to a folder that holds it.');
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    const nested = isFolder(path);
    if (!wanted(name, nested)) return [];
    return nested ? filesUnder(path, wanted, [...above, real]) : [path];
  });
}

/** Each existing folder once, however it is spelled, at its first place. */
export function distinctFolders(folders: readonly string[]): string[] {
  const existing = folders.filter(isFolder);
  const real = existing.map((folder) => realpathSync(folder));
  return existing.filter((_, at) => real.indexOf(real[at] as string) === at);
}
