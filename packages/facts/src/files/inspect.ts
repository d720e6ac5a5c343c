import { posix } from 'node:path';
import { type Area, fact } from '@fig-deploy/core';
import type { FileEntry } from './entry.ts';
import { isKernelFile } from './path.ts';
import { inView } from './preview/foresee.ts';
import type { Place, View } from './preview/view.ts';
import { ALWAYS_HASHED, sha256Of } from './read/checksums.ts';
import type { LookupArgs } from './read/lookup.ts';

export interface InspectArgs extends LookupArgs {
  /** Follow a link at the end of the path. */
  readonly follow?: boolean;
  /** Give no `sha256` that would take another request. */
  readonly cheaply?: boolean;
}

export interface Inspection extends Place {
  readonly umask: number;
  /** Of a file that has the `size` asked for. */
  readonly sha256?: string;
  /** Of any file up to 1 MiB that may be read, if `size` or `content` was asked for. */
  readonly smallSha256?: string;
  /** Of a file, if asked for. */
  readonly content?: Uint8Array;
  /** The content comes from a pending write that must stay out of diffs. */
  readonly secret?: boolean;
  /** What interrupted writes have left beside it. */
  readonly leftovers: readonly string[];
  readonly areas: readonly Area[];
}

/** All that a file operation needs to know about a path. */
export const Inspect = fact<Inspection, InspectArgs>({ name: 'files.Inspect', ...inView(inspect) });

async function inspect(args: InspectArgs, view: View): Promise<Inspection> {
  const place = await view.locate(args, args.follow ?? false);
  const { path, entry } = place;
  const found = { ...place, umask: view.umask, leftovers: view.leftoversIn(posix.dirname(path)), areas: view.areas };
  if (entry?.type !== 'file') return found;
  const content = args.content ? await view.content(path, entry) : undefined;
  const known = args.size !== undefined || content ? await view.smallChecksum(path, entry) : undefined;
  const smallSha256 = known ?? (content && entry.size <= ALWAYS_HASHED ? sha256Of(content) : undefined);
  const secret = view.overlay.bodyOf(entry)?.secret;
  const sha256 = args.size === undefined ? undefined : await hashIfItMayMatch(args, view, path, entry);
  return { ...found, sha256, smallSha256, content, secret };
}

function hashIfItMayMatch(
  { size, cheaply }: InspectArgs,
  view: View,
  path: string,
  entry: FileEntry,
): string | Promise<string> | undefined {
  if (isKernelFile(path)) return view.knownChecksum(entry);
  if (size !== entry.size && entry.size >= 0) return undefined;
  return view.knownChecksum(entry) ?? (cheaply ? undefined : view.checksum(path, entry, 'sha256'));
}
