import { asList, distinct, without } from '../../ansible/collections.ts';
import type { Filter, Filters } from '../../filters/filter.ts';
import { ORDERING_FILTERS } from '../../filters/ordering.ts';
import { tick } from '../../limits/meter.ts';
import { within } from '../../limits/sizes.ts';
import { fail } from '../../template-error.ts';
import { contains } from '../../values/compare.ts';
import { asDict, Dict, isHashable } from '../../values/dict.ts';
import { asText, textOf } from '../../values/markup.ts';
import { asInt } from '../../values/numbers.ts';
import { repr } from '../../values/print.ts';
import { Tuple } from '../../values/sequences.ts';
import { takes } from '../../values/signature.ts';
import { listOf, truthy, type Value } from '../../values/value.ts';

export const LIST_FILTERS: Filters = {
  // Jinja2's own needs items that can be keys. With any other, Ansible compares them all as they are.
  unique: (value, args, keywords, library) => {
    const items = listOf(value);
    const isPlain = args.length < 2 && !keywords.has('attribute');
    if (isPlain && !items.every(isHashable)) return distinct(items);
    return (ORDERING_FILTERS.unique as Filter)(items, args, keywords, library);
  },
  // With a list on one side, the other may be anything that `in` can search, text included.
  intersect: takes('b', (a, b) => distinct(ordered(a, b).filter((item) => contains(b, item)))),
  difference: takes('b', (a, b) => distinct(ordered(a, b).filter((item) => !contains(b, item)))),
  symmetric_difference: takes('b', (a, b) =>
    distinct([...without(asList(a), asList(b)), ...without(asList(b), asList(a))]),
  ),
  product: (value, args, keywords) =>
    takes('repeat?', (_, repeat = 1) => {
      const lists = [value, ...args].map(listOf);
      return product(Array.from({ length: within('items', asInt(repeat)) }, () => lists).flat());
    })(null, [], keywords),
  permutations: takes('r?', (value, size = null) =>
    selections(listOf(value), size, (_, taken, at) => !taken.includes(at)),
  ),
  combinations: takes('r', (value, size) => selections(listOf(value), size, (last, _, at) => at > last)),
  zip_longest: (value, args, keywords) =>
    takes('fillvalue?', (_, fill = null) => {
      const lists = [value, ...args].map(listOf);
      const length = Math.max(...lists.map((list) => list.length));
      return Array.from(
        { length },
        (_, at) => new Tuple(lists.map((list) => (at < list.length ? (list[at] ?? null) : fill))),
      );
    })(null, [], keywords),
  subelements: takes('subelements skip_missing?', (value, path, skipMissing = false) => {
    const keys = textOf(path)?.split('.') ?? listOf(path);
    return membersOf(value).flatMap((element) => {
      const found = keys.reduce<Value | undefined>((at, key) => (at === undefined ? at : asDict(at).get(key)), element);
      if (found === undefined && truthy(skipMissing)) return [];
      if (!Array.isArray(found)) fail(`An item has no list at ${repr(path)}.`);
      return found.map((item) => new Tuple([element, item]));
    });
  }),
  rekey_on_member: takes('key duplicates?', (value, key, duplicates = 'error') => {
    const keyed = new Dict();
    for (const item of membersOf(value)) {
      const name = asDict(item).get(key);
      if (name === undefined) fail(`An item has no key ${repr(key)}.`);
      if (keyed.get(name) && asText(duplicates) !== 'overwrite') fail(`Two items have the key ${repr(name)}.`);
      keyed.set(name, item);
    }
    return keyed;
  }),
};

function ordered(a: Value, b: Value): Value[] {
  if (isHashable(a) && isHashable(b)) fail('Ansible gives a set, in no fixed order, unless one side is a list.');
  return listOf(a);
}

function membersOf(value: Value): Value[] {
  return value instanceof Dict ? Array.from(value.entries(), ([, item]) => item) : asList(value);
}

function product(lists: Value[][]): Value {
  let rows: Value[][] = [[]];
  for (const list of lists) {
    within('items', rows.length * list.length);
    rows = rows.flatMap((row) => {
      tick();
      return list.map((item) => [...row, item]);
    });
  }
  return rows.map((row) => new Tuple(row));
}

function selections(
  items: Value[],
  size: Value,
  mayTake: (last: number, taken: number[], at: number) => boolean,
): Value {
  const wanted = size === null ? items.length : asInt(size);
  const found: Value[] = [];
  const extend = (taken: number[]): void => {
    tick();
    if (taken.length === wanted) within('items', found.push(new Tuple(taken.map((at) => items[at] ?? null))));
    else for (const at of items.keys()) if (mayTake(taken.at(-1) ?? -1, taken, at)) extend([...taken, at]);
  };
  extend([]);
  return found;
}
