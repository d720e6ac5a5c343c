import { checkpoint } from '../limits/meter.ts';
import { within } from '../limits/sizes.ts';
import { random } from '../random.ts';
import { fail } from '../template-error.ts';
import { add } from '../values/arithmetic.ts';
import { ownItem } from '../values/item.ts';
import { like, textOf } from '../values/markup.ts';
import { asInt } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { length, Stream } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { getSlice } from '../values/slice.ts';
import { Undefined } from '../values/undefined.ts';
import { iterate, listOf, typeName, type Value } from '../values/value.ts';
import { attributeGetter } from './attribute-getter.ts';
import type { Filters } from './filter.ts';

export const SEQUENCE_FILTERS: Filters = {
  length: takes('', length),
  count: takes('', length),
  list: takes('', listOf),
  first: takes('', (value) => {
    const [item] = iterate(value);
    return orEmpty(item, 'first');
  }),
  last: takes('', (value) => {
    if (value instanceof Stream) fail('A generator has no last item. Add "| list" first.');
    const item = listOf(value).at(-1);
    return typeof item === 'string' ? like(value, item) : orEmpty(item, 'last');
  }),
  random: takes('', (value) => {
    if (length(value) === 0) return orEmpty(undefined, 'random');
    const item = ownItem(value, Math.floor(random() * length(value)));
    return item === undefined ? fail(`Cannot choose from a ${typeName(value)}.`) : item;
  }),
  reverse: takes('', (value) => {
    if (textOf(value) !== undefined) return getSlice(value, null, null, -1);
    const items = listOf(value).reverse();
    return value instanceof Stream ? items : new Stream(items);
  }),
  join: takes('d? attribute?', (value, separator = '', attribute = null) =>
    listOf(value).map(attributeGetter(attribute)).map(str).join(str(separator)),
  ),
  sum: takes('attribute? start?', (value, attribute = null, start = 0) =>
    textOf(start) === undefined
      ? listOf(value).map(attributeGetter(attribute)).reduce(add, start)
      : fail('Use "join" for strings.'),
  ),
  batch: takes('linecount fill_with?', (value, size, fill = null) => new Stream(batches(value, asInt(size), fill))),
  slice: takes('slices fill_with?', (value, count, fill = null) => new Stream(columns(value, asInt(count), fill))),
};

export function orEmpty(item: Value | undefined, which: string): Value {
  return item === undefined ? new Undefined(() => `There is no ${which} item: the sequence is empty.`) : item;
}

function* batches(value: Value, size: number, fill: Value): Iterable<Value> {
  let batch: Value[] = [];
  for (const item of iterate(value)) {
    if (batch.length === size) {
      yield batch;
      batch = [];
    }
    batch.push(item);
  }
  if (batch.length === 0) return;
  if (fill !== null) within('items', size);
  while (fill !== null && batch.length < size) batch.push(fill);
  yield batch;
}

function* columns(value: Value, count: number, fill: Value): Iterable<Value> {
  const items = listOf(value);
  if (count === 0) fail('Cannot make zero slices.');
  const [size, longer] = [Math.floor(items.length / count), items.length % count];
  for (let index = 0; index < count; index++) {
    within('items', index + 1);
    checkpoint();
    const column = items.splice(0, index < longer ? size + 1 : size);
    yield fill !== null && index >= longer ? [...column, fill] : column;
  }
}
