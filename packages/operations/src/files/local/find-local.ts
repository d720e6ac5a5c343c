import { type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { runningDeploy, toError, UsageError } from '@fig-deploy/core';

const SUBFOLDERS = ['.', 'templates', 'files'];

export interface LocalPath {
  readonly path: string;
  readonly stats: Stats;
}

/** A local path, with `~` for the controller's home. */
export function resolveLocal(folder: string, path: string): string {
  return path === '~' || path.startsWith('~/') ? join(homedir(), path.slice(1)) : resolve(folder, path);
}

/**
 * The folders in which a relative source is looked for: each deploy's own, and its templates/ and files/. An Ansible role
 * comes first, with the one of its folders that `kind` names.
 */
export function searchPath(
  directories: readonly string[],
  addDeployDir = true,
  kind: 'files' | 'templates' = 'files',
): string[] {
  if (!addDeployDir) return [process.cwd()];
  const own = directories.flatMap((directory) => SUBFOLDERS.map((name) => join(directory, name)));
  const { roles = [], inRole } = runningDeploy()?.ansible ?? {};
  const inRoles = roles.flatMap((role) => [join(role, kind), role]);
  return inRole ? [...inRoles, ...own] : [...own, ...inRoles];
}

export function findLocal(src: string, folders: readonly string[]): LocalPath | undefined {
  for (const path of candidates(src, folders)) {
    try {
      return { path, stats: statSync(path) };
    } catch (error) {
      const { code, message } = toError(error) as NodeJS.ErrnoException;
      if (code !== 'ENOENT' && code !== 'ENOTDIR') throw new UsageError(`Cannot read ${path}: ${message}`);
    }
  }
  return undefined;
}

/** `otherwise` says what to use if the source is a folder where a file is wanted, or the reverse. */
export function requireLocal(
  src: string,
  folders: readonly string[],
  type: 'file' | 'folder',
  otherwise: string,
): LocalPath {
  const found = findLocal(src, folders);
  if (!found)
    throw new UsageError(`There is no local ${type} ${src}. Looked for ${candidates(src, folders).join(', ')}.`);
  if (type === 'file' ? found.stats.isFile() : found.stats.isDirectory()) return found;
  throw new UsageError(`${found.path} is not a ${type === 'file' ? 'regular file' : type}. ${otherwise}`);
}

function candidates(src: string, folders: readonly string[]): string[] {
  return [...new Set(folders.map((folder) => resolveLocal(folder, src)))];
}
