import { checkpoint, isLong, tick, watched } from '../limits/meter.ts';
import { fail } from '../template-error.ts';
import { compareText } from '../text/characters.ts';
import { DateTime } from './datetime.ts';
import { Dict, DictView, hash, isSetLike } from './dict.ts';
import { asText, textOf } from './markup.ts';
import { numberOf } from './numbers.ts';
import { itemsOf, Range } from './sequences.ts';
import { requireDefined } from './undefined.ts';
import { iterate, listOf, PyObject, typeName, type Value } from './value.ts';

export const COMPARISONS = {
  '==': equal,
  '!=': (a, b) => !equal(a, b),
  '<': (a, b) => order(a, b) < 0,
  '<=': (a, b) => order(a, b) <= 0,
  '>': (a, b) => order(a, b) > 0,
  '>=': (a, b) => order(a, b) >= 0,
  in: (a, b) => contains(b, a),
  'not in': (a, b) => !contains(b, a),
} satisfies Record<string, (a: Value, b: Value) => boolean>;

export type Comparison = keyof typeof COMPARISONS;

export function equal(a: Value, b: Value): boolean {
  tick();
  if (typeof a === typeof b && typeof a !== 'object') return a === b;
  requireDefined(a);
  requireDefined(b);
  if (a === b) return true;
  if (a instanceof PyObject && a.equals) return a.equals(b);
  if (b instanceof PyObject && b.equals) return b.equals(a);
  if (numberOf(a) !== undefined && numberOf(b) !== undefined) return order(a, b) === 0;
  if (textOf(a) !== undefined) return textOf(a) === textOf(b);
  if (a instanceof DateTime && b instanceof DateTime) return order(a, b) === 0;
  if (a instanceof Range && b instanceof Range) return equal(listOf(a), listOf(b));
  if (isSetLike(a) && isSetLike(b)) return a.size() === b.size() && listOf(a).every((item) => contains(b, item));
  if (a instanceof Dict && b instanceof Dict) {
    return a.size() === b.size() && [...a.entries()].every(([key, value]) => matches(value, b.get(key)));
  }
  const [left, right] = sameKind(a, b) ?? [];
  return !!left && left.length === right?.length && left.every((item, index) => matches(item, right[index]));
}

/** Negative, zero or positive; NaN when a float is not a number. */
export function order(a: Value, b: Value): number {
  tick();
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x !== undefined && y !== undefined) return x < y ? -1 : x > y ? 1 : x <= y ? 0 : Number.NaN;
  const [s, t] = [textOf(a), textOf(b)];
  if (s !== undefined && t !== undefined) return compareText(s, t);
  if (a instanceof DateTime && b instanceof DateTime) return a.date.getTime() - b.date.getTime();
  const [left, right] = sameKind(a, b) ?? fail(`Cannot order ${typeName(a)} and ${typeName(b)}.`);
  for (const [index, item] of left.entries()) {
    const other = right[index];
    if (other !== undefined && !equal(item, other)) return order(item, other);
  }
  return left.length - right.length;
}

export function contains(container: Value, wanted: Value): boolean {
  const text = textOf(container);
  if (text !== undefined) {
    checkpoint();
    return watched(isLong(text) && isLong(asText(wanted)), () => text.includes(asText(wanted)));
  }
  if (container instanceof Dict) return container.get(wanted) !== undefined;
  if (container instanceof DictView && container.type === 'dict_keys') hash(wanted);
  for (const item of iterate(container)) if (equal(item, wanted)) return true;
  return false;
}

/** A stable sort, which keeps equal items in order also when reversed. */
export function sorted<T extends Value | readonly Value[]>(
  items: Iterable<T>,
  key: (item: T) => Value,
  reverse = false,
): T[] {
  return Array.from(items, (item) => {
    tick();
    return { item, key: key(item) };
  })
    .sort((a, b) => (reverse ? order(b.key, a.key) : order(a.key, b.key)))
    .map(({ item }) => item);
}

function matches(a: Value, b: Value | undefined): boolean {
  return b !== undefined && equal(a, b);
}

/** The items of two lists, or of two tuples. */
export function sameKind(a: Value, b: Value): [readonly Value[], readonly Value[]] | undefined {
  const [left, right] = [itemsOf(a), itemsOf(b)];
  return left && right && Array.isArray(a) === Array.isArray(b) ? [left, right] : undefined;
}
