import { checkpoint, isLong, tick } from '../limits/meter.ts';
import { getItem } from '../runtime/lookup.ts';
import { notFound } from '../values/item.ts';
import { textOf } from '../values/markup.ts';
import { Undefined } from '../values/undefined.ts';
import { truthy, type Value } from '../values/value.ts';

export type Getter = (item: Value) => Value;

/** Reads the `attribute` argument of a filter, such as `'address.0.city'`. None gives the item itself. */
export function attributeGetter(attribute: Value, otherwise: Value = null): Getter {
  if (attribute === null) return (item) => item;
  const path = textOf(attribute)
    ?.split('.')
    .map((step) => (/^\d+$/.test(step) ? Number(step) : step)) ?? [attribute];
  return followPath(path, otherwise);
}

export function followPath(path: readonly Value[], otherwise: Value = null): Getter {
  return (item) =>
    path.reduce((target, key) => {
      tick();
      const found = getItem(target, key);
      const value = found === undefined ? notFound(target, key) : found;
      return value instanceof Undefined && otherwise !== null ? otherwise : value;
    }, item);
}

/** What to compare items by. Jinja2 ignores case unless told otherwise. */
export function keyGetter(attribute: Value, caseSensitive: Value, otherwise: Value = null): Getter {
  const get = attributeGetter(attribute, otherwise);
  if (truthy(caseSensitive)) return get;
  return (item) => {
    const key = get(item);
    if (isLong(textOf(key))) checkpoint();
    return textOf(key)?.toLowerCase() ?? key;
  };
}
