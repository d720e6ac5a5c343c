import { MASK, maskSecrets } from '@fig-deploy/core';
import { UNSAFE } from './text.ts';

/** One of the document's own fixed words, which must survive a password that happens to be `ok`. */
export class Keyword {
  readonly word: string;

  constructor(word: string) {
    this.word = word;
  }
}

/** JSON with secrets masked in every string, and with nothing in it that a terminal would act on. */
export function toJson(value: unknown, indent = 0): string {
  return (JSON.stringify(value, replace, indent) ?? 'null').replace(UNSAFE, (character) =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The same on one line, with a part for each item of a list, so that a large fleet's document is never whole in memory. */
export function* jsonParts(fields: object): Generator<string> {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  yield '{';
  for (const [at, [key, value]] of entries.entries()) {
    yield `${at > 0 ? ',' : ''}${JSON.stringify(key)}:${Array.isArray(value) ? '[' : toJson(value)}`;
    if (!Array.isArray(value)) continue;
    for (const [index, item] of value.entries()) yield `${index > 0 ? ',' : ''}${toJson(item)}`;
    yield ']';
  }
  yield '}';
}

/** A value that came from a host or a user, as plain JSON data. Its keys may hold secrets too. */
export function toData(value: unknown, fromBytes = (bytes: Uint8Array) => Buffer.from(bytes).toString()): unknown {
  // YAML, INI and --data read a password of digits as a number.
  if (typeof value === 'number' && maskSecrets(String(value)) === MASK) return MASK;
  if (typeof value === 'bigint' || value instanceof RegExp) return String(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value ?? null;
  if (value instanceof Uint8Array) return fromBytes(value);
  if (Array.isArray(value) || value instanceof Set) return [...value].map((item) => toData(item, fromBytes));
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(
    entries.flatMap(([key, item]) => (item === undefined ? [] : [[maskSecrets(String(key)), toData(item, fromBytes)]])),
  );
}

function replace(_key: string, value: unknown): unknown {
  if (value instanceof Keyword) return value.word;
  return typeof value === 'string' ? maskSecrets(value) : value;
}
