import { tick } from '../limits/meter.ts';
import { fail } from '../template-error.ts';
import { asText } from '../values/markup.ts';
import { Stream } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { iterate, truthy, type Value } from '../values/value.ts';
import { attributeGetter } from './attribute-getter.ts';
import type { Filter, Filters } from './filter.ts';

const pick = takes('attribute default?', (item, attribute, otherwise = null) =>
  attributeGetter(attribute, otherwise)(item),
);

/** The filters that apply another filter or a test to each item. */
export const SELECTING_FILTERS: Filters = {
  map: (value, [name, ...args], keywords, library) =>
    stream(value, (item) => [
      name === undefined ? pick(item, [], keywords) : library.apply('filter', asText(name), item, args, keywords),
    ]),
  select: selects(true, false),
  reject: selects(false, false),
  selectattr: selects(true, true),
  rejectattr: selects(false, true),
};

function selects(wanted: boolean, byAttribute: boolean): Filter {
  return (value, given, keywords, library) => {
    const [attribute, name, ...args] = byAttribute ? given : [null, ...given];
    const get = attributeGetter(attribute === undefined ? fail('Name the attribute to look at.') : attribute);
    return stream(value, (item) => {
      const verdict = name === undefined ? get(item) : library.apply('test', asText(name), get(item), args, keywords);
      return truthy(verdict) === wanted ? [item] : [];
    });
  };
}

// Anything false, None included, counts as an empty sequence.
function stream(value: Value, each: (item: Value) => Value[]): Stream {
  function* items(): Iterable<Value> {
    for (const item of truthy(value) ? iterate(value) : []) {
      tick();
      yield* each(item);
    }
  }
  return new Stream(items());
}
