import { fail } from '../template-error.ts';
import { Dict, DictView, type Entry } from '../values/dict.ts';
import { repr } from '../values/print.ts';
import { pairOf, Tuple } from '../values/sequences.ts';
import { type Native, table, takes } from '../values/signature.ts';
import { OMITTED } from '../values/undefined.ts';
import { type Keywords, listOf, type Value } from '../values/value.ts';

export const DICT_METHODS = table<Native<Dict>>({
  keys: takes('', (dict) => new DictView(dict, 'dict_keys')),
  values: takes('', (dict) => new DictView(dict, 'dict_values')),
  items: takes('', (dict) => new DictView(dict, 'dict_items')),
  copy: takes('', (dict) => Dict.of(dict.entries())),
  fromkeys: takes('keys value? /', (_, keys, value = null) => Dict.of(listOf(keys).map((key) => [key, value]))),
  get: takes('key default? /', (dict, key, otherwise = null) => {
    const value = dict.get(key);
    return value === undefined ? otherwise : value;
  }),
  setdefault: takes('key default? /', (dict, key, otherwise = null) => {
    if (dict.get(key) === undefined) dict.set(key, otherwise);
    return dict.get(key) ?? null;
  }),
  update: (dict, args, keywords) => {
    for (const [key, value] of entriesFrom(args, keywords)) dict.set(key, value);
    return null;
  },
  pop: takes('key default? /', (dict, key, otherwise?: Value) => {
    const value = dict.get(key);
    dict.delete(key);
    if (value !== undefined) return value;
    return otherwise === undefined ? fail(`The dict has no key ${repr(key)}.`) : otherwise;
  }),
  popitem: takes('', (dict) => {
    const entry = [...dict.entries()].at(-1) ?? fail('The dict is empty.');
    dict.delete(entry[0]);
    return new Tuple(entry);
  }),
  clear: takes('', (dict) => {
    for (const key of listOf(dict)) dict.delete(key);
    return null;
  }),
});

/** The entries that the arguments of `dict(...)` stand for: a dict or pairs, then keywords. */
export function entriesFrom(args: Value[], keywords: Keywords): Entry[] {
  if (args.length > 1) fail('Expected one dict or list of pairs at most.');
  const [source = []] = args;
  if (source === OMITTED) OMITTED.raise();
  return [...(source instanceof Dict ? source.entries() : listOf(source).map(pairOf)), ...keywords];
}
