import { posix } from 'node:path';
import { type Host, OperationError, type Plan, type ShellCommand, sh } from '@fig-deploy/core';
import { byteWord, childPath, type EntryType, type FileEntry, Holdings, type Inspection } from '@fig-deploy/facts';
import { enter } from './attributes.ts';
import { backupStamp } from './backup-stamp.ts';
import { STALE, step } from './command.ts';
import { makeDirectories } from './directories.ts';
import { inspectPath, inspectTarget, nounFor, requireType, surroundingsOf } from './look.ts';
import { removalTerms } from './terms.ts';

export interface ForceOptions {
  readonly force: boolean;
  readonly forceBackup: boolean;
  readonly forceBackupDir?: string;
}

/** What a directory holds, as the fact `Holdings` gives it. */
type Held = readonly string[] | null;

/** Looks at a path that is to be removed, and in the same request at all that would go with it. */
export async function inspectToRemove(host: Host, path: string): Promise<Inspection & { readonly held: Held }> {
  const [found, held] = await Promise.all([inspectPath(host, { path }), host.getFact(Holdings, { path })]);
  return { ...found, held };
}

/** The same where a directory is seldom met, so that it may cost a request. */
export async function heldIn(host: Host, { path, entry, held }: Inspection & { readonly held?: Held }): Promise<Held> {
  if (entry?.type !== 'directory') return [];
  return held === undefined ? host.getFact(Holdings, { path }) : held;
}

/** Removes what is at a physical path. A link goes, never what it leads to. `guard` runs first. */
export function removal(path: string, entry: FileEntry, held: Held, guard: ShellCommand = sh`:`): ShellCommand {
  if (path === '/') throw new OperationError('Refusing to remove /.');
  const name = byteWord(`./${posix.basename(path)}`);
  return step(sh`${guard}; ${enter(posix.dirname(path))}; rm ${entry.type === 'directory' ? '-rf' : '-f'} ${name}`, {
    label: `remove ${path}`,
    effects: [{ kind: 'files.remove', path }],
    terms: () => removalTerms(path, held),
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
    terms: () => [...(replace ? removalTerms(path, []) : []), { text: `move ${from} to ${path}` }],
    changes: [{ kind: 'note', text: `move ${from} to ${path}` }],
  });
}

/** Clears a path that holds something of another type than `type`, if the user has allowed that. */
export async function* clearWay(host: Host, found: Inspection, type: EntryType, options: ForceOptions): Plan {
  if (!options.force) requireType(found, type, 'Add `force: true` to move it aside, or use files.remove.');
  yield* displace(host, found, options);
}

export async function* displace(host: Host, found: Inspection, options: ForceOptions): Plan {
  const { path, entry } = found;
  if (!entry) return;
  if (!options.forceBackup) return yield removal(path, entry, await heldIn(host, found));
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
  if (found.entry.type === type) yield removal(found.path, found.entry, await heldIn(host, found));
  else yield* clearWay(host, found, type, options);
}
