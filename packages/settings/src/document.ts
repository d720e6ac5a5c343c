import type { Edit } from './text.ts';
import { type Path, type Setting, type Settings, same, type Value } from './value.ts';

/** What is asked of a file. `unset` comes first, so an object that is in both is replaced and not merged. */
export interface Request {
  readonly set: Settings;
  readonly unset: readonly (readonly string[])[];
}

/** A parsed text, which says how to make one change to itself. */
export interface Document {
  readonly value: Value;
  /** Where the value at a path is written, or else the nearest one around it. */
  offsetOf(path: Path): number;
  replace(path: Path, value: Setting): Edit[];
  /** Adds keys to the table at a path. */
  add(path: Path, entries: Settings): Edit[];
  remove(path: Path): Edit[];
  /** Adds items to the list at a path. Without it, a list is replaced whole. */
  insert?(path: Path, index: number, items: readonly Setting[]): Edit[];
  /** Whether the list at a path can be turned into `wanted` an item at a time. */
  editsItems?(path: Path, wanted: readonly Setting[]): boolean;
  /** The request as this file would read once it is done: in its own spelling of keys, and the types that it has. */
  adapt?(request: Request): Request;
  /** Explains why a change also shows at another path. */
  sideEffect?(path: Path): Refusal | undefined;
}

export type Parser = (text: string) => Document;

/** A text cannot be read, or cannot be changed as asked. It never quotes the text, which may hold secrets. */
export class Refusal extends Error {
  readonly offset?: number;

  constructor(message: string, offset?: number) {
    super(message);
    this.offset = offset;
  }
}

export interface FileOptions<Dialect> {
  readonly path: string;
  /** By default it is told from the path and the content. */
  readonly dialect?: Dialect;
  readonly warn?: (message: string) => void;
}

/** Whether a sample of what is about to be written reads back as it is meant. */
export function readsAs(read: () => Value, meant: Value): boolean {
  try {
    return same(read(), meant);
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
