import type { Change } from '@fig-deploy/core';

type Value = string | number | boolean | undefined;

/** An entry of a fact's table. A name such as `constructor` finds nothing that the table does not hold. */
export function entryOf<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The wanted settings that are given and that do not hold yet. */
export function unmet<T extends Record<string, Value>>(
  wanted: T,
  current: { readonly [K in keyof T]?: Value } | undefined,
): Partial<T> {
  const entries = Object.entries(wanted).filter(([name, value]) => value !== undefined && value !== current?.[name]);
  return Object.fromEntries(entries) as Partial<T>;
}

/** Settings that are about to be made, for `--diff`. */
export function settingChanges<T extends Record<string, Value>>(
  subject: string,
  settings: T,
  current: { readonly [K in keyof T]?: Value } | undefined,
): Change[] {
  return Object.entries(settings).map(([attribute, value]) => ({
    kind: 'attribute',
    subject,
    attribute,
    before: current?.[attribute]?.toString(),
    after: String(value),
  }));
}
