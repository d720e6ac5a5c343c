import { posix } from 'node:path';
import { fact } from '@fig-deploy/core';
import { throughView } from './preview/foresee.ts';
import type { Place, View } from './preview/view.ts';
import type { LookupArgs } from './read/lookup.ts';

export interface InspectArgs extends LookupArgs {
  /** Follow a link at the end of the path. */
  readonly follow?: boolean;
}

export interface Inspection extends Place {
  readonly umask: number;
  /** Of a file that has the `size` asked for. */
  readonly sha256?: string;
  /** Of a file, if asked for. */
  readonly content?: Uint8Array;
  /** The content comes from a pending write that must stay out of diffs. */
  readonly secret?: boolean;
  /** What interrupted writes have left beside it. */
  readonly leftovers: readonly string[];
}

/** All that a file operation needs to know about a path. */
export const Inspect = fact<Inspection, InspectArgs>({ name: 'files.Inspect', ...throughView(inspect) });

async function inspect(args: InspectArgs, view: View): Promise<Inspection> {
  const place = await view.locate(args, args.follow ?? false);
  const { path, entry } = place;
  const found = { ...place, umask: view.umask, leftovers: view.leftoversIn(posix.dirname(path)) };
  if (entry?.type !== 'file') return found;
  const mayMatch = args.size !== undefined && (args.size === entry.size || entry.size < 0);
  return {
    ...found,
    sha256: mayMatch ? await view.checksum(path, entry, 'sha256') : undefined,
    content: args.content ? await view.content(path, entry) : undefined,
    secret: view.overlay.bodyOf(entry)?.secret,
  };
}
