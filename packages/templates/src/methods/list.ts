import { within } from '../limits/sizes.ts';
import { fail } from '../template-error.ts';
import { equal, sorted } from '../values/compare.ts';
import { asInt } from '../values/numbers.ts';
import { repr } from '../values/print.ts';
import { type Native, table, takes } from '../values/signature.ts';
import { sliceIndexes } from '../values/slice.ts';
import { call, listOf, NO_KEYWORDS, truthy, type Value } from '../values/value.ts';

export const SEQUENCE_METHODS = table<Native>({
  count: takes('value /', (items, wanted) => listOf(items).filter((item) => equal(item, wanted)).length),
  index: takes('value start? stop? /', (items, wanted, start = null, stop = null) =>
    indexOf(listOf(items), wanted, start, stop),
  ),
});

export const LIST_METHODS = table<Native<Value[]>>({
  copy: takes('', (list) => [...list]),
  append: changes('value /', (list, value) => list.push(value)),
  extend: changes('values /', (list, values) => {
    for (const value of listOf(values)) list.push(value);
  }),
  insert: changes('index value /', (list, index, value) => list.splice(asInt(index), 0, value)),
  remove: changes('value /', (list, value) => list.splice(indexOf(list, value, null, null), 1)),
  clear: changes('', (list) => list.splice(0)),
  reverse: changes('', (list) => list.reverse()),
  sort: changes('key? reverse?', (list, key = null, reverse = false) =>
    Object.assign(
      list,
      sorted(list, (item) => (key === null ? item : call(key, [item], NO_KEYWORDS)), truthy(reverse)),
    ),
  ),
  pop: takes('index? /', (list, index = -1) => {
    if (list.at(asInt(index)) === undefined) fail(`The list has no item ${repr(index)} to pop.`);
    return list.splice(asInt(index), 1)[0] ?? null;
  }),
});

function changes(parameters: string, change: (list: Value[], ...args: Value[]) => void): Native<Value[]> {
  return takes(parameters, (list, ...args) => {
    change(list, ...args);
    within('items', list.length);
    return null;
  });
}

function indexOf(items: Value[], wanted: Value, start: Value, stop: Value): number {
  for (const index of sliceIndexes(items.length, start, stop).iterate()) {
    if (equal(items[index] ?? null, wanted)) return index;
  }
  return fail(`${repr(wanted)} is not in the list.`);
}
