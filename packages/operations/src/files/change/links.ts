import { posix } from 'node:path';
import { type ShellCommand, sh } from '@fig-deploy/core';
import { type Attributes, byteWord, encodeText, type FileEntry, newEntry, type Surroundings } from '@fig-deploy/facts';
import { stagedLink } from '../stage/part.ts';
import { defineMoveInto, openWorkspace } from '../write/workspace.ts';
import { attributeCommands, enter } from './attributes.ts';
import { step } from './command.ts';
import { attributeTerms, linkTerm } from './terms.ts';

export function linkEntry(target: string, around: Surroundings, { user, group }: Attributes): FileEntry {
  return { ...newEntry('link', around, { user, group }), target, size: encodeText(target).length };
}

/** Makes a symbolic link. One that is there already is replaced in a single step, so the path never leads nowhere. */
export function symbolicLink(
  { path, entry }: { readonly path: string; readonly entry: FileEntry | null },
  target: string,
  around: Surroundings,
  { user, group }: Attributes,
): ShellCommand {
  const name = byteWord(`./${posix.basename(path)}`);
  const make = sh.join([
    sh`ln -sn -- ${byteWord(target)} ${name} || exit`,
    ...attributeCommands({ user, group }, name),
  ]);
  const script = entry ? sh.join([openWorkspace(), make, defineMoveInto(), sh`move_into .. ${name}`]) : make;
  return step(sh.join([enter(posix.dirname(path)), script]), {
    label: `link ${path} to ${target}`,
    effects: [{ kind: 'files.create', path, entry: linkEntry(target, around, { user, group }) }],
    staged: entry || user || group ? undefined : stagedLink(path, target),
    terms: () => [linkTerm(path, target, entry), ...attributeTerms(path, { user, group })],
    changes: [{ kind: 'attribute', subject: path, attribute: 'target', before: entry?.target, after: target }],
  });
}

export function hardLink(path: string, target: string, entry: FileEntry): ShellCommand {
  return step(sh`ln -n ${byteWord(target)} ${byteWord(path)}`, {
    label: `link ${path} to ${target}`,
    effects: [
      { kind: 'files.link', from: target, path },
      { kind: 'files.update', path, entry: { ...entry, links: entry.links + 1 } },
    ],
    terms: () => [{ text: `make ${path} a hard link to ${target}` }],
    changes: [{ kind: 'attribute', subject: path, attribute: 'hard link', after: target }],
  });
}
