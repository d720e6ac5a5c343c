import { posix } from 'node:path';
import { OperationError, type ShellCommand, sh } from '@fig-deploy/core';
import {
  type Attributes,
  byteWord,
  type FileEffect,
  type FileEntry,
  type Inspection,
  modeBits,
  newEntry,
  type Surroundings,
} from '@fig-deploy/facts';
import { stagedDirectory } from '../stage/part.ts';
import { attributeChanges, attributeCommands, enter } from './attributes.ts';
import { step } from './command.ts';
import { attributeTerms, directoryTerm } from './terms.ts';

/** Makes directories, each inside the one before. The last gets `wanted`; its entry is returned. */
export function* makeDirectories(
  paths: readonly string[],
  around: Surroundings,
  wanted: Attributes,
): Generator<ShellCommand, FileEntry> {
  let entry = around.parent;
  const path = paths.at(-1);
  if (path === undefined) return entry;
  const effects = paths.map((each): FileEffect => {
    entry = newEntry('directory', { ...around, parent: entry }, each === path ? wanted : {});
    return { kind: 'files.create', path: each, entry };
  });
  const { user, group } = wanted;
  const mode = wanted.mode && entry.mode;
  // It is never more open than asked for, but its maker has to be able to enter it.
  const first = mode ? sh`-m ${((modeBits(mode) & 0o777) | 0o700).toString(8)}` : [];
  const settled = mode && !paths[1] && /^7..$/.test(mode) && modeBits(around.parent.mode) < 0o2000;
  const rest = attributeCommands({ user, group, mode: settled ? undefined : mode }, '.');
  const script = [sh`mkdir -p ${first} ${byteWord(path)} || exit`, ...(rest.length > 0 ? [enter(path), ...rest] : [])];
  yield step(sh.join(script), {
    label: `make the directory ${path}`,
    effects,
    staged: paths[1] ? undefined : stagedDirectory(path, entry, { user, group, mode }),
    terms: () => [...paths.map(directoryTerm), ...attributeTerms(path, { user, group, mode })],
    changes: attributeChanges(path, null, entry),
  });
  return entry;
}

/** Makes the directories that are missing above a path, and gives the surroundings inside the innermost. */
export function* makeParents(
  { path, missing }: Pick<Inspection, 'path' | 'missing'>,
  around: Surroundings,
  { user, group, createRemoteDir = true }: Attributes & { readonly createRemoteDir?: boolean },
): Generator<ShellCommand, Surroundings> {
  if (missing.length > 0 && !createRemoteDir) {
    throw new OperationError(`${posix.dirname(path)} does not exist. Make it first, with files.directory.`);
  }
  return { ...around, parent: yield* makeDirectories(missing, around, { user, group }) };
}
