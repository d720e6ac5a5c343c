import { followPath } from '../filters/attribute-getter.ts';
import type { Filters } from '../filters/filter.ts';
import { tick } from '../limits/meter.ts';
import { within } from '../limits/sizes.ts';
import { fail } from '../template-error.ts';
import { contains, equal } from '../values/compare.ts';
import { asDict, Dict } from '../values/dict.ts';
import { notFound, ownItem } from '../values/item.ts';
import { asText, textOf } from '../values/markup.ts';
import { asInt } from '../values/numbers.ts';
import { itemsOf, Range, Stream, Tuple } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { requireDefined } from '../values/undefined.ts';
import { listOf, truthy, type Value } from '../values/value.ts';

type MergeLists = (old: Value[], added: Value[]) => Value[];

const LIST_MERGES = new Map<string, MergeLists>([
  ['replace', (_, added) => added],
  ['keep', (old) => old],
  ['append', (old, added) => [...old, ...added]],
  ['prepend', (old, added) => [...added, ...old]],
  ['append_rp', (old, added) => [...without(old, added), ...added]],
  ['prepend_rp', (old, added) => [...added, ...without(old, added)]],
]);

const combineAll = takes<Value[]>('recursive? list_merge?', (terms, recursive = false, lists = 'replace') => {
  const mergeLists =
    LIST_MERGES.get(asText(lists)) ?? fail(`list_merge must be one of ${[...LIST_MERGES.keys()].join(', ')}.`);
  const dicts = flatten(terms, 1, true).map(asDict);
  return dicts.length === 0
    ? new Dict()
    : dicts.reduceRight((added, old) => merge(old, added, truthy(recursive), mergeLists));
});

/** Ansible's filters for lists and dicts. */
export const COLLECTION_FILTERS: Filters = {
  combine: (value, args, keywords) => combineAll([value, ...args], [], keywords),
  dict2items: takes('key_name? value_name?', (value, keyName = 'key', valueName = 'value') =>
    Array.from(asDict(value).entries(), ([key, item]) =>
      Dict.of([
        [keyName, key],
        [valueName, item],
      ]),
    ),
  ),
  items2dict: takes('key_name? value_name?', (value, keyName = 'key', valueName = 'value') =>
    Dict.of(asList(value).map((item) => [required(item, keyName), required(item, valueName)])),
  ),
  flatten: takes('levels? skip_nulls?', (value, levels = null, skipNulls = true) =>
    flatten(listOf(value), levels === null ? Number.POSITIVE_INFINITY : asInt(levels), truthy(skipNulls)),
  ),
  extract: takes('container morekeys?', (key, container, more = null) =>
    followPath([key, ...(Array.isArray(more) ? more : more === null ? [] : [more])])(container),
  ),
  union: takes('b', (a, b) => distinct([...asList(a), ...asList(b)])),
  intersect: takes('b', (a, b) => distinct(without(asList(a), without(asList(a), asList(b))))),
  difference: takes('b', (a, b) => distinct(without(asList(a), asList(b)))),
  zip: (value, args, keywords) => {
    if (keywords.size > 0) fail('It takes no keyword arguments.');
    const lists = [value, ...args].map(listOf);
    const size = Math.min(...lists.map((list) => list.length));
    return Array.from({ length: size }, (_, index) => {
      tick();
      return new Tuple(lists.map((list) => list[index] ?? null));
    });
  },
};

export const COLLECTION_TESTS: Filters = {
  contains: takes('value', contains),
  subset: takes('b', (a, b) => without(listOf(a), listOf(b)).length === 0),
  superset: takes('b', (a, b) => without(listOf(b), listOf(a)).length === 0),
};

export function asList(value: Value): Value[] {
  return textOf(value) === undefined ? listOf(value) : fail('Expected a list, not str.');
}

function required(item: Value, key: Value): Value {
  const found = ownItem(item, key);
  return found === undefined ? notFound(item, key).raise() : found;
}

export function without(items: Value[], unwanted: Value[]): Value[] {
  return items.filter((item) => !contains(unwanted, item));
}

export function distinct(items: Value[]): Value[] {
  const kept: Value[] = [];
  for (const item of items) if (!contains(kept, item)) kept.push(item);
  return kept;
}

function flatten(items: Value[], levels: number, skipNulls: boolean, flat: Value[] = []): Value[] {
  for (const item of items) {
    tick();
    requireDefined(item);
    if (skipNulls && (item === null || item === 'None' || item === 'null')) continue;
    const nested = itemsOf(item) || item instanceof Stream || item instanceof Range;
    if (nested && levels >= 1) flatten(listOf(item), levels - 1, skipNulls, flat);
    else within('items', flat.push(item));
  }
  return flat;
}

function merge(old: Dict, added: Dict, recursive: boolean, mergeLists: MergeLists): Dict {
  // Ansible takes equal dicts for one, so their lists are not doubled.
  if (equal(old, added)) return Dict.of(added.entries());
  const merged = Dict.of(old.entries());
  for (const [key, value] of added.entries()) {
    const before = merged.get(key);
    if (Array.isArray(before)) within('items', before.length);
    if (Array.isArray(value)) within('items', value.length);
    if (recursive && before instanceof Dict && value instanceof Dict)
      merged.set(key, merge(before, value, true, mergeLists));
    else merged.set(key, Array.isArray(before) && Array.isArray(value) ? mergeLists(before, value) : value);
  }
  return merged;
}
