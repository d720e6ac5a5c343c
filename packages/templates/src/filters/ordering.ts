import { fail } from '../template-error.ts';
import { equal, order, sorted } from '../values/compare.ts';
import { asDict, DictView, hash } from '../values/dict.ts';
import { textOf } from '../values/markup.ts';
import { Stream, Tuple } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { iterate, listOf, truthy, type Value } from '../values/value.ts';
import { attributeGetter, type Getter, keyGetter } from './attribute-getter.ts';
import type { Filter, Filters } from './filter.ts';
import { orEmpty } from './sequences.ts';

/** The filters that compare items with each other. */
export const ORDERING_FILTERS: Filters = {
  sort: takes(
    'reverse? case_sensitive? attribute?',
    (value, reverse = false, caseSensitive = false, attribute = null) => {
      const getters = (textOf(attribute)?.split(',') ?? [attribute]).map((path) => keyGetter(path, caseSensitive));
      return sorted(iterate(value), (item) => getters.map((get) => get(item)), truthy(reverse));
    },
  ),
  dictsort: takes('case_sensitive? by? reverse?', (value, caseSensitive = false, by = 'key', reverse = false) => {
    if (by !== 'key' && by !== 'value') fail(`"by" must be 'key' or 'value'.`);
    const pairs = new DictView(asDict(value), 'dict_items').iterate();
    return sorted(pairs, keyGetter(by === 'key' ? 0 : 1, caseSensitive), truthy(reverse));
  }),
  unique: takes(
    'case_sensitive? attribute?',
    (value, caseSensitive = false, attribute = null) => new Stream(unique(value, keyGetter(attribute, caseSensitive))),
  ),
  min: extreme('smallest', -1),
  max: extreme('largest', 1),
  groupby: takes('attribute default? case_sensitive?', (value, attribute, otherwise = null, caseSensitive = false) => {
    const [key, label] = [keyGetter(attribute, caseSensitive, otherwise), attributeGetter(attribute, otherwise)];
    const groups: { first: Value; items: Value[] }[] = [];
    for (const item of sorted(iterate(value), key)) {
      const last = groups.at(-1);
      if (last && equal(key(last.first), key(item))) last.items.push(item);
      else groups.push({ first: item, items: [item] });
    }
    return groups.map(({ first, items }) => new Tuple([label(first), items], ['grouper', 'list']));
  }),
};

function* unique(value: Value, key: Getter): Iterable<Value> {
  const seen = new Set<unknown>();
  for (const item of iterate(value)) {
    const hashed = hash(key(item));
    if (!seen.has(hashed)) yield item;
    seen.add(hashed);
  }
}

function extreme(which: string, direction: number): Filter {
  return takes('case_sensitive? attribute?', (value, caseSensitive = false, attribute = null) => {
    const [items, key] = [listOf(value), keyGetter(attribute, caseSensitive)];
    if (items.length === 0) return orEmpty(undefined, which);
    return items.reduce((best, item) => (order(key(item), key(best)) * direction > 0 ? item : best));
  });
}
