import type { Value } from '../value.ts';

export type IniDialectName = 'plain' | 'mysql' | 'php' | 'systemd' | 'git' | 'python';

export interface Reading {
  readonly value: Value;
  /** Where the value ends, before any comment. */
  readonly end: number;
}

/** How one program reads its INI files. */
export interface IniDialect {
  /** Sticky. Matches a key as group 1, and then what parts it from the value. */
  readonly assignment: RegExp;
  /** Sticky. Matches a key that stands alone, where the program has those. */
  readonly bareKey?: RegExp;
  /** Sticky. Matches a line that is neither a setting nor a comment, and is left as it is. */
  readonly directive?: RegExp;
  readonly needsSection?: boolean;
  /** What goes between a key and its value, if the file has no example. */
  readonly equals: string;
  /** What `true` and `false` become, if the old value shows no other habit. */
  readonly booleans: readonly [string | true, string | false];
  /** Names that the program takes for one give the same text. */
  keyId?(key: string): string;
  sectionId?(name: string): string;
  read(text: string, at: number, key: string): Reading;
  /** `old` is the source of the value that it replaces. Text that cannot be spelled is found out by reading it back. */
  spell(value: string, key: string, old: string): string;
}
