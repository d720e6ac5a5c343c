import type { Attributes } from '@fig-deploy/facts';
import type { Content, Product } from '../write/content.ts';

/** One thing in a tree, with its mode in octal. */
export type WantedItem =
  | { readonly type: 'directory'; readonly mode: string }
  | { readonly type: 'link'; readonly target: string; readonly mode?: undefined }
  | { readonly type: 'file'; readonly mode: string; readonly content: Content | Product };

/** By relative path, each directory before what it holds. */
export type WantedTree = ReadonlyMap<string, WantedItem>;

export interface TreeOptions extends Attributes {
  /** Given only if the user asked for a mode. Each item has its own; a file that is kept gets that only then. */
  readonly mode?: string;
  /** What to do where the host has something else under a wanted name. */
  readonly existing: 'replace' | 'keep' | 'refuse';
  /** Remove what is not wanted. Without it, a directory is never replaced by something else, nor the reverse. */
  readonly delete?: boolean;
  /** Whether a path on the host is none of our business. */
  spared?(name: string, isDirectory: boolean): boolean;
  readonly validate?: string;
  /** The directory on the host that the tree is copied from. Without it, the files come from the controller. */
  readonly origin?: string;
  /** A file that has the right size and no hash counts as right. */
  readonly checking?: boolean;
}

/** The relative path of the directory that holds `name`; empty at the top. */
export function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/')));
}
