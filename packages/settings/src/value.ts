import { isPlainObject, secret, secretRanges } from '@fig-deploy/core';

export type Scalar = string | number | bigint | boolean | null | Date;

/** What a file can hold. An integer that a number cannot hold exactly is a bigint. */
export type Setting = Scalar | readonly Setting[] | Settings;
export type Settings = { readonly [key: string]: Setting };

/** Keys, and indexes into lists. */
export type Path = readonly (string | number)[];

/**
 * A value whose meaning depends on who reads it, such as YAML's `no` or a shell's `$HOME`. It equals only the same
 * source text, so a key that is set always ends up spelled in a way that leaves no doubt.
 */
export class Verbatim {
  readonly source: string;
  readonly reading: Value;

  constructor(source: string, reading: Value = source) {
    this.source = source;
    this.reading = reading;
  }
}

export type Value = Scalar | Verbatim | readonly Value[] | Table;
export type Table = { readonly [key: string]: Value };

export function isTable(value: Setting | undefined): value is Settings;
export function isTable(value: unknown): value is Table;
export function isTable(value: unknown): boolean {
  return isPlainObject(value) && !(value instanceof Verbatim);
}

export function isList(value: Setting | undefined): value is readonly Setting[];
export function isList(value: unknown): value is readonly Value[];
export function isList(value: unknown): boolean {
  return Array.isArray(value);
}

export function valueAt(root: Value | undefined, path: Path): Value | undefined {
  let value = root;
  for (const key of path)
    value = (isTable(value) || isList(value)) && Object.hasOwn(value, key) ? (value as Table)[key] : undefined;
  return value;
}

/** The path of the first place where two values differ. The order of keys does not count. */
export function firstDifference(one: Value | undefined, other: Value | undefined): Path | undefined {
  if (Object.is(one, other)) return undefined;
  if ((isTable(one) && isTable(other)) || (isList(one) && isList(other))) {
    for (const name of new Set([...Object.keys(one), ...Object.keys(other)])) {
      const key = isList(one) ? Number(name) : name;
      const inner = firstDifference(valueAt(one, [key]), valueAt(other, [key]));
      if (inner) return [key, ...inner];
    }
    return undefined;
  }
  if (one instanceof Verbatim && other instanceof Verbatim)
    return one.source === other.source ? firstDifference(one.reading, other.reading) : [];
  if (one instanceof Date && other instanceof Date) return one.getTime() === other.getTime() ? undefined : [];
  // biome-ignore lint/suspicious/noDoubleEquals: it compares a bigint and a number by value
  return isNumeric(one) && isNumeric(other) && one == other ? undefined : [];
}

export function same(one: Value | undefined, other: Value | undefined): boolean {
  return firstDifference(one, other) === undefined;
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function narrowed(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** A value as users are given it. */
export function settingOf(value: Value): Setting {
  if (value instanceof Verbatim) return settingOf(value.reading);
  if (isList(value)) return value.map(settingOf);
  return isTable(value) ? mapValues(value, settingOf) : value;
}

export function mapValues<From, To>(
  table: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, change(value, key)]));
}

export function holdsSecret(value: Setting): boolean {
  if (typeof value === 'string') return secretRanges(value).length > 0;
  return (isList(value) || isTable(value)) && Object.values(value).some(holdsSecret);
}

/**
 * Gives back text that was read from `source`. Where quoting has respelled a secret in it, that spelling is masked too.
 * Whatever is written is read again, so this covers what an edit writes.
 */
export function decoded(text: string, source: string): string {
  if (secretRanges(text).some(([start, end]) => !source.includes(text.slice(start, end)))) secret(source);
  return text;
}

export function nameOf(path: Path): string {
  const part = (key: string | number): string =>
    typeof key === 'number' ? `[${key}]` : `.${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)}`;
  return path.map(part).join('').replace(/^\./, '');
}
