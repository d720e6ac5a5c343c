import type { FileEntry } from '../entry.ts';

/** The content that a file will have. What is left out cannot be known before it is written. */
export interface Body {
  readonly size?: number;
  sha256?(): string | Promise<string>;
  read?(): Uint8Array | Promise<Uint8Array>;
  /** It is a copy of the file that is at this physical path just before the effect. */
  readonly copyOf?: { readonly path: string; readonly id: string };
  /** Never shown in a diff. */
  readonly secret?: boolean;
}

/** An owner and a group by name or number, and a mode in octal or in symbols. */
export interface Attributes {
  readonly user?: string;
  readonly group?: string;
  readonly mode?: string;
}

/** Effects on physical paths, from operations that have looked at those paths. */
export type ExactEffect =
  | { readonly kind: 'files.create'; readonly path: string; readonly entry: FileEntry; readonly body?: Body }
  /** Reaches every hard link that has the entry's id. */
  | { readonly kind: 'files.update'; readonly path: string; readonly entry: FileEntry; readonly body?: Body }
  | { readonly kind: 'files.flags'; readonly path: string; readonly id: string; readonly flags: readonly string[] }
  | { readonly kind: 'files.remove'; readonly path: string }
  | { readonly kind: 'files.move' | 'files.link'; readonly from: string; readonly path: string };

/** Effects on paths as a user writes them. */
export type WrittenEffect =
  | ({ readonly kind: 'files.written'; readonly path: string; readonly body: Body } & Attributes)
  | ({ readonly kind: 'files.directory'; readonly path: string } & Attributes)
  | { readonly kind: 'files.removed'; readonly path: string }
  | { readonly kind: 'files.unknown'; readonly path: string; readonly reason: string; readonly inside?: boolean };

export type FileEffect = ExactEffect | WrittenEffect;

/** For a command's `effects`: what it does to files, so that the preview of later operations takes it in. */
export const fileEffects = {
  /** A file is created or overwritten. */
  written: (path: string, body: Body = {}, { user, group, mode }: Attributes = {}): FileEffect => ({
    ...{ kind: 'files.written', path, body },
    ...{ user, group, mode },
  }),
  /** A directory is made, with its parents, unless it exists. */
  directory: (path: string, { user, group, mode }: Attributes = {}): FileEffect => ({
    ...{ kind: 'files.directory', path },
    ...{ user, group, mode },
  }),
  /** Whatever is at the path is removed. */
  removed: (path: string): FileEffect => ({ kind: 'files.removed', path }),
  /** Nothing can be known about the path, or about anything under it. */
  unknown: (path: string, reason: string): FileEffect => ({ kind: 'files.unknown', path, reason }),
  /** The directory stays, but nothing can be known about what it holds. */
  unknownInside: (path: string, reason: string): FileEffect => ({ kind: 'files.unknown', path, reason, inside: true }),
};
