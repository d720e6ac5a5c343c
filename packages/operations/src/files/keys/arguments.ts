import { arg, isPlainObject, type OutputOf } from '@fig-deploy/core';
import { type FormatName, pathArg } from '@fig-deploy/facts';
import { ATTRIBUTES, BACKUP, CREATE_REMOTE_DIR, VALIDATE } from '../arguments.ts';

export const KEYS = {
  /** The file. A missing one is made, unless there is only `unset`. */
  path: pathArg(),
  /** The keys to set. Objects merge with what is there, and every other value replaces it. */
  set: arg.record().transform(snapshot).optional(),
  /** The keys to remove. An item is one key, or a list of keys for a nested one: `['debug', ['log', 'tag']]`. */
  unset: arg.list(arg.list(arg.string()).check((keys) => keys.length > 0, 'must name a key')).optional(),
  ...ATTRIBUTES,
  ...BACKUP,
  ...VALIDATE,
  ...CREATE_REMOTE_DIR,
};

export type KeyArguments = OutputOf<typeof KEYS>;

type Path = readonly (string | number)[];

const DEEPEST = 100;

/** A copy, since the deploy may go on to change its object before the step is planned. */
function snapshot<T>(value: T, outer: readonly unknown[] = []): T {
  if (outer.includes(value)) return value;
  if (Array.isArray(value)) return Array.from(value, (item) => snapshot(item, [...outer, value])) as T;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, snapshot(item, [...outer, value])])) as T;
}

/** What is wrong with `set` and `unset` for a format, whatever the file holds. */
export function whyNotSettable(format: FormatName, { set, unset }: KeyArguments): string | undefined {
  if (!set && !unset) return 'give set, unset or both.';
  const levels = format === 'env' ? 1 : format === 'ini' ? 2 : Infinity;
  for (const keys of unset ?? []) {
    if (keys.length > levels)
      return `unset has ${JSON.stringify(keys)}, but keys in ${format} files do not nest so deep.`;
    const both = keys.reduce<unknown>(
      (table, key) => (isPlainObject(table) && Object.hasOwn(table, key) ? table[key] : undefined),
      set,
    );
    if (both !== undefined && !isPlainObject(both)) return `${keys.join('.')} is in both set and unset.`;
  }
  return firstProblem(format, set ?? {}, []);
}

function firstProblem(format: FormatName, value: unknown, path: Path): string | undefined {
  if (path.length > DEEPEST) return 'set nests too deep. Does it hold itself?';
  const problem = problemOf(format, value, path);
  if (problem)
    return `set${path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('')} ${problem}.`;
  const members = Array.isArray(value) ? value.entries() : isPlainObject(value) ? Object.entries(value) : [];
  for (const [key, member] of members) {
    const inner = firstProblem(format, key, path) ?? firstProblem(format, member, [...path, key]);
    if (inner) return inner;
  }
  return undefined;
}

function problemOf(format: FormatName, value: unknown, path: Path): string | undefined {
  const isText = format === 'ini' || format === 'env';
  if (value === undefined) return 'is undefined. Leave it out, or remove the key with unset';
  if (value === null)
    return format === 'toml' || format === 'env' ? `is null, which ${format} files lack. Use unset` : undefined;
  if (typeof value === 'boolean') return undefined;
  if (typeof value === 'string') {
    if (/\p{Cs}/u.test(value)) return 'holds text that is not valid Unicode';
    return isText && value.includes('\0') ? 'holds a NUL' : undefined;
  }
  if (typeof value === 'bigint')
    return format === 'toml' && BigInt.asIntN(64, value) !== value ? "does not fit TOML's 64 bits" : undefined;
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return format === 'json' || isText ? `is ${value}` : undefined;
    const rounded = Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) < 1e21;
    return rounded
      ? 'is too large for a number to hold exactly. Write it as a bigint, with an n at its end'
      : undefined;
  }
  if (value instanceof Date)
    return format === 'toml' && !Number.isNaN(value.getTime()) ? undefined : 'is a Date. Give it as text';
  if (value instanceof Promise) return 'is a Promise. Put `await` before it';
  if (!Array.isArray(value) && !isPlainObject(value))
    return 'must be text, a number, a boolean, a list or a plain object';
  if (format === 'env' && path.length > 0) return 'must be text, a number or a boolean';
  const tooDeep = Array.isArray(value) ? typeof path.at(-1) === 'number' : path.length > 1;
  return format === 'ini' && tooDeep ? 'nests too deep. An INI file has sections, keys and lists of values' : undefined;
}
