import { checkpoint, tick } from '../limits/meter.ts';
import { within } from '../limits/sizes.ts';
import { inherit } from '../secrets.ts';
import { fail } from '../template-error.ts';

/**
 * What a template computes with. `null` is None and an array is a list. A number is an int when it is a safe integer
 * and a float otherwise; `bigint` holds the other ints and `Float` the other floats.
 */
export type Value = null | boolean | number | bigint | string | Value[] | PyObject;

export type Keywords = ReadonlyMap<string, Value>;

export const NO_KEYWORDS: Keywords = new Map();

/** Every other kind of value. Each method stands for one of Python's protocols; `undefined` means "not supported". */
export abstract class PyObject {
  abstract readonly type: string;

  call?(args: Value[], keywords: Keywords): Value;

  equals?(other: Value): boolean;

  repr(): string {
    return fail(`A value of type ${this.type} cannot be printed.`);
  }

  str(): string {
    return this.repr();
  }

  truthy(): boolean {
    return this.size() !== 0;
  }

  size(): number | undefined {
    return undefined;
  }

  iterate(): Iterable<Value> | undefined {
    return undefined;
  }

  attribute(_name: string): Value | undefined {
    return undefined;
  }

  item(_key: Value): Value | undefined {
    return undefined;
  }

  /** What to suggest when a lookup finds nothing. */
  names(): Iterable<string> {
    return [];
  }

  /** The name of the type, for an error message. */
  describe(): string {
    return this.type;
  }
}

export function typeName(value: Value): string {
  if (value === null) return 'None';
  if (value instanceof PyObject) return value.describe();
  if (Array.isArray(value)) return 'list';
  if (typeof value === 'string') return 'str';
  if (typeof value === 'boolean') return 'bool';
  return typeof value === 'bigint' || Number.isSafeInteger(value) ? 'int' : 'float';
}

export function truthy(value: Value): boolean {
  if (typeof value !== 'object') return Boolean(value) || Number.isNaN(value);
  return value !== null && (Array.isArray(value) ? value.length > 0 : value.truthy());
}

export function iterate(value: Value): Iterable<Value> {
  if (typeof value === 'string') inherit([value], value);
  if (typeof value === 'string' || Array.isArray(value)) return value;
  const items = value instanceof PyObject ? value.iterate() : undefined;
  return items ?? fail(`A value of type ${typeName(value)} cannot be looped over.`);
}

export function listOf(value: Value): Value[] {
  checkpoint();
  if (Array.isArray(value)) return [...value];
  if (value instanceof PyObject && value.type === 'range') within('items', value.size() ?? 0);
  return Array.from(iterate(value), (item, index) => {
    within('items', index + 1);
    tick();
    return item;
  });
}

export function call(callee: Value, args: Value[], keywords: Keywords): Value {
  if (callee instanceof PyObject && callee.call) return callee.call(args, keywords);
  return fail(`A value of type ${typeName(callee)} cannot be called.`);
}
