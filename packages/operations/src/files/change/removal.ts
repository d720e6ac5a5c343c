import { posix } from 'node:path';
import { type Host, OperationError, type Plan, type ShellCommand, sh } from '@fig-deploy/core';
import { byteWord, childPath, type EntryType, type FileEntry, type Inspection } from '@fig-deploy/facts';
import { enter } from './attributes.ts';
import { STALE, step } from './command.ts';
import { makeDirectories } from './directories.ts';
import { inspectTarget, nounFor, requireType, surroundingsOf } from './look.ts';

export interface ForceOptions {
  readonly force: boolean;
  readonly forceBackup: boolean;
  readonly forceBackupDir?: string;
}

/** Removes what is at a physical path. A link goes, never what it leads to. `guard` runs first. */
export function removal(path: string, entry: FileEntry, guard: ShellCommand = sh`:`): ShellCommand {
  if (path === '/') throw new OperationError('Refusing to remove /.');
  const name = byteWord(`./${posix.basename(path)}`);
  return step(sh`${guard}; ${enter(posix.dirname(path))}; rm ${entry.type === 'directory' ? '-rf' : '-f'} ${name}`, {
    label: `remove ${path}`,
    effects: [{ kind: 'files.remove', path }],
    changes: [{ kind: 'note', text: `remove ${path}, ${nounFor(entry.type)}` }],
  });
}

/** Moves between physical paths. Unless `replace` is set, nothing may be at `path`. */
export function movement(from: string, path: string, replace = false): ShellCommand {
  const word = byteWord(path);
  const free = replace ? sh`[ ! -d ${word} ]` : sh`[ ! -e ${word} ] && [ ! -L ${word} ]`;
  return step(sh`${free} || exit ${STALE}; mv -f ${byteWord(from)} ${word}`, {
    label: `move ${from} to ${path}`,
    effects: [{ kind: 'files.move', from, path }],
    changes: [{ kind: 'note', text: `move ${from} to ${path}` }],
  });
}

let lastStamp = 0;

/** The time, for a backup's name: `20261220T070114.123Z`. No two are alike. */
export function backupStamp(): string {
  lastStamp = Math.max(Date.now(), lastStamp + 1);
  return new Date(lastStamp).toISOString().replace(/[-:]/g, '');
}

/** Clears a path that holds something of another type than `type`, if the user has allowed that. */
export async function* clearWay(host: Host, found: Inspection, type: EntryType, options: ForceOptions): Plan {
  if (!options.force) requireType(found, type, 'Add `force: true` to move it aside, or use files.remove.');
  yield* displace(host, found, options);
}

export async function* displace(host: Host, { path, entry }: Inspection, options: ForceOptions): Plan {
  if (!entry) return;
  if (!options.forceBackup) return yield removal(path, entry);
  const name = `${posix.basename(path)}.${backupStamp()}`;
  if (!options.forceBackupDir) return yield movement(path, childPath(posix.dirname(path), name));
  const folder = await inspectTarget(host, { path: options.forceBackupDir });
  requireType(folder, 'directory', 'Choose another forceBackupDir.');
  if (!folder.entry) yield* makeDirectories([...folder.missing, folder.path], await surroundingsOf(host, folder), {});
  yield movement(path, childPath(folder.path, name));
}

/** The whole plan for `present: false`. */
export async function* ensureAbsent(host: Host, found: Inspection, type: EntryType, options: ForceOptions): Plan {
  if (!found.entry) return host.noop(`${found.path} does not exist`);
  if (found.entry.type === type) yield removal(found.path, found.entry);
  else yield* clearWay(host, found, type, options);
}
