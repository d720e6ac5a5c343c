import { type Document, Refusal, type Request } from './document.ts';
import {
  isList,
  isTable,
  nameOf,
  type Path,
  type Setting,
  type Settings,
  same,
  type Table,
  type Value,
  valueAt,
} from './value.ts';

export type Change = { readonly path: Path } & (
  | { readonly kind: 'replace'; readonly value: Setting }
  | { readonly kind: 'add'; readonly value: Settings }
  | { readonly kind: 'insert'; readonly value: readonly Setting[]; readonly index: number }
  | { readonly kind: 'remove'; readonly value?: undefined }
);

// The text is parsed again after each change, so a list that differs in more items is written anew.
const MOST_ITEM_CHANGES = 50;

/** The value that a file must have once a request is done. */
export function expectedValue(old: Table, { set, unset }: Request): Value {
  return merged(unset.reduce<Value>(without, old), set);
}

function without(value: Value, [key, ...rest]: readonly string[]): Value {
  if (!isTable(value)) return value;
  const entries = Object.entries(value).filter(([name]) => name !== key || rest.length > 0);
  return Object.fromEntries(entries.map(([name, inner]) => [name, name === key ? without(inner, rest) : inner]));
}

function merged(old: Value | undefined, wanted: Setting): Value {
  if (!isTable(old) || !isTable(wanted)) return wanted;
  const entries = Object.entries(wanted).map(([key, value]) => [key, merged(valueAt(old, [key]), value)]);
  return Object.fromEntries([...Object.entries(old), ...entries]);
}

/** What is left to do. Only the first change is sure to fit the document as it is. */
export function* changesFor(document: Document, { set, unset }: Request): Generator<Change> {
  function* differences(path: Path, old: Value | undefined, wanted: Setting, whole: boolean): Generator<Change> {
    if (isTable(old) && isTable(wanted)) {
      const exact = whole || unset.some((keys) => same(keys, path));
      const entries = Object.entries(wanted);
      for (const [key, value] of entries)
        if (Object.hasOwn(old, key)) yield* differences([...path, key], old[key], value, exact);
      const missing = entries.filter(([key]) => !Object.hasOwn(old, key));
      if (missing.length > 0) yield { kind: 'add', path, value: Object.fromEntries(missing) };
      for (const key of exact ? Object.keys(old) : [])
        if (!Object.hasOwn(wanted, key)) yield { kind: 'remove', path: [...path, key] };
    } else if (!same(old, wanted)) {
      const byItem = isList(old) && isList(wanted) && wanted.length > 0 && document.editsItems?.(path, wanted);
      const changes = byItem && atMost(MOST_ITEM_CHANGES, itemDifferences(path, old, wanted));
      yield* changes || [{ kind: 'replace', path, value: wanted } as const];
    }
  }

  // Items that stay keep their text, and so their comments.
  function* itemDifferences(path: Path, old: readonly Value[], wanted: readonly Setting[]): Generator<Change> {
    let from = 0;
    for (let index = 0; index < wanted.length; ) {
      const [item, next] = [old[from], wanted[index] as Setting];
      if (item === undefined) return yield { kind: 'insert', path, index, value: wanted.slice(index) };
      const stays = wanted.findIndex((each, at) => at >= index && same(item, each));
      if (stays !== index && old.some((each, at) => at > from && same(each, next))) {
        yield { kind: 'remove', path: [...path, index] };
        from++;
      } else if (stays > index) {
        yield { kind: 'insert', path, index, value: wanted.slice(index, stays) };
        index = stays;
      } else yield* differences([...path, index++], old[from++], next, true);
    }
    for (; from < old.length; from++) yield { kind: 'remove', path: [...path, wanted.length] };
  }

  yield* differences([], document.value, set, false);
  for (const path of unset) {
    const list = path.findIndex((_, at) => isList(valueAt(document.value, path.slice(0, at))));
    if (list >= 0) {
      const outer = path.slice(0, list);
      const message = `${nameOf(outer)} is a list, so unset cannot reach into it. Set the whole list.`;
      throw new Refusal(message, document.offsetOf(outer));
    }
    if (valueAt(set, path) === undefined && valueAt(document.value, path) !== undefined) yield { kind: 'remove', path };
  }
}

function atMost<T>(count: number, items: Iterable<T>): T[] | undefined {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) > count) return undefined;
  return taken;
}
