import type { Keywords, Value } from '../values/value.ts';

export type Kind = 'filter' | 'test';

/** What a filter can ask of the render. `map` and `select` reach other filters and tests by name. */
export interface Applier {
  readonly newline: string;
  has(kind: Kind, name: string): boolean;
  apply(kind: Kind, name: string, value: Value, args: Value[], keywords: Keywords): Value;
}

/** A filter, or a test. */
export type Filter = (value: Value, args: Value[], keywords: Keywords, library: Applier) => Value;

export type Filters = Record<string, Filter>;
