import type { Term } from '@fig-deploy/core';
import { ALWAYS_HASHED, type Attributes, childPath, type FileEntry } from '@fig-deploy/facts';

// What an approval covers, one term for each thing that happens to a path. A term is the same whether a file is
// written alone or with others, and whether what it replaces was predicted or read.

/** A file, as far as a prediction and a cheap look agree on it: a small one by its hash, a large one by its size. */
export function versionOf(entry: FileEntry | null, sha256: string | undefined): string {
  if (!entry) return 'nothing';
  return sha256 && entry.size <= ALWAYS_HASHED ? sha256 : `${entry.size} bytes`;
}

export interface Writing {
  /** The content's hash, or what else decides it. */
  readonly source: string;
  /** The `versionOf` what is there. */
  readonly over?: string;
  readonly validate?: string;
  readonly backup?: boolean | string;
}

export function writeTerm(path: string, { source, over, validate, backup }: Writing): Term {
  return { text: `write ${path}`, detail: JSON.stringify([source, over, validate, backup || null]) };
}

export function attributeTerms(path: string, { user, group, mode }: Attributes): Term[] {
  return Object.entries({ owner: user, group, mode }).flatMap(([attribute, value]) =>
    value ? { text: `set the ${attribute} of ${path} to ${value}` } : [],
  );
}

export function directoryTerm(path: string): Term {
  return { text: `make the directory ${path}` };
}

export function linkTerm(path: string, target: string, old: FileEntry | null): Term {
  return { text: `link ${path} to ${target}`, detail: old?.target };
}

/** `held` is what a directory holds, by relative path, or `null` where that cannot be told. */
export function removalTerms(path: string, held: readonly string[] | null): Term[] {
  const inside = held?.map((name) => childPath(path, name)) ?? [`whatever ${path} holds`];
  return [path, ...inside].map((each) => ({ text: `remove ${each}` }));
}
