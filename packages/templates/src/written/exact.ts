import { type Data, isPlainObject } from '@fig-deploy/core';

// Parsed files are plain JavaScript values. What Python would know of them besides is kept here.

/** A scalar whose type JavaScript would lose: `2.0`, an integer beyond 2^53, or a date. */
export class Typed {
  // Keeps it from being taken for a mapping.
  readonly [Symbol.toStringTag] = 'Typed';
  readonly kind: 'float' | 'int' | 'date';
  /** The value as a deploy sees it. */
  readonly plain: number | string;

  constructor(kind: Typed['kind'], plain: number | string) {
    this.kind = kind;
    this.plain = plain;
  }

  toString(): string {
    return String(this.plain);
  }
}

/** A mapping's key as Python has it, its name in an object, and its value. */
export interface Member {
  readonly key: unknown;
  readonly name: string;
  readonly value: unknown;
}

export const tuples = new WeakSet<unknown[]>();
const members = new WeakMap<object, readonly Member[]>();

export function exactFloat(value: number): number | Typed {
  return Number.isInteger(value) ? new Typed('float', value) : value;
}

export function exactInteger(value: bigint): number | Typed {
  return Number.isSafeInteger(Number(value)) ? Number(value) : new Typed('int', String(value));
}

/** An object that remembers its keys' types and order, where it would sort `80` first and make it a string. */
export function exactMap(given: readonly Member[]): Data {
  const map = Object.fromEntries(given.map(({ name, value }) => [name, value]));
  if (given.some(({ key, name }) => key !== name || /^\d+$/.test(name))) members.set(map, given);
  return map;
}

export function membersOf(map: Data): readonly Member[] {
  return members.get(map) ?? Object.entries(map).map(([name, value]) => ({ key: name, name, value }));
}

/** Makes a test of whether a value, or anything in it, passes `test`. Each collection is looked through once. */
export function holds(test: (value: unknown) => boolean): (value: unknown) => boolean {
  const known = new WeakMap<object, boolean>();
  return function search(value): boolean {
    if (!Array.isArray(value) && !isPlainObject(value)) return test(value);
    const found = known.get(value) ?? (test(value) || Object.values(value).some(search));
    known.set(value, found);
    return found;
  };
}

export const isTemplated = holds((value) => typeof value === 'string' && /\{[{%#]/.test(value));

export const isTyped = holds((value) => value instanceof Typed);

/** The value with nothing in it but JavaScript's own types. */
export function untyped(value: unknown): unknown {
  if (value instanceof Typed) return value.plain;
  if (!isTyped(value)) return value;
  if (Array.isArray(value)) return value.map(untyped);
  return Object.fromEntries(Object.entries(value as Data).map(([key, item]) => [key, untyped(item)]));
}
