import type { StagedPart } from '@fig-deploy/core';
import { type Attributes, type FileEntry, isKernelFile, modeBits } from '@fig-deploy/facts';
import { type Content, LARGEST_UNSTREAMED } from '../write/content.ts';
import type { Item } from './item.ts';
import { FILE_STAGER } from './stager.ts';

// Every sha256sum prints such a name as it is, so its output can be compared whole.
const PLAIN_PATH = /^[ -[\]-~]+$/;

export interface NewFile extends Attributes {
  readonly path: string;
  readonly entry: FileEntry;
  readonly content: Content;
  readonly sha256: string;
  /** The hash of what it replaces, or `null` for nothing. */
  readonly replaces: string | null;
  /** Another run's edit of the file could be under way. */
  readonly locked: boolean;
}

export function stagedFile(file: NewFile): StagedPart | undefined {
  const { content } = file;
  return content.size <= LARGEST_UNSTREAMED ? partFor({ type: 'file', ...file }, content.size) : undefined;
}

export function stagedDirectory(path: string, entry: FileEntry, attributes: Attributes): StagedPart | undefined {
  // Moving a directory writes to it.
  return (modeBits(entry.mode) & 0o700) === 0o700
    ? partFor({ type: 'directory', path, entry, ...attributes })
    : undefined;
}

export function stagedLink(path: string, target: string): StagedPart | undefined {
  return partFor({ type: 'link', path, target });
}

function partFor(item: Item, size = 0): (StagedPart & { item: Item }) | undefined {
  if (!PLAIN_PATH.test(item.path) || isKernelFile(item.path)) return undefined;
  const { entry, content: _, ...rest } = { entry: undefined, content: undefined, ...item };
  const key = JSON.stringify([rest, entry?.user, entry?.group, entry?.mode]);
  // Replacing a file gives it the owner and mode that it had when it was last read.
  return { stager: FILE_STAGER, key, size, guarded: item.type !== 'file' || item.replaces === null, item };
}
