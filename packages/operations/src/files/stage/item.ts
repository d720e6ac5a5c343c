import type { Attributes, FileEntry } from '@fig-deploy/facts';
import type { NewFile } from './part.ts';

/** Something that a stretch makes, at a physical path. `entry` is what it must be found to be. */
export type Item =
  | ({ readonly type: 'file' } & NewFile)
  | ({ readonly type: 'directory'; readonly path: string; readonly entry: FileEntry } & Attributes)
  | { readonly type: 'link'; readonly path: string; readonly target: string };

/** A file or a directory, and where it waits. */
export type Placed = Exclude<Item, { type: 'link' }> & {
  /** The nearest directory above it that exists before the stretch. The workspace is there. */
  readonly anchor: string;
  /** Its path in the workspace, which ends in its final name. */
  readonly spot: string;
};
