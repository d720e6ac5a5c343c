import { fail } from '../../template-error.ts';
import { asDict, Dict } from '../../values/dict.ts';
import { asText } from '../../values/markup.ts';
import { Undefined } from '../../values/undefined.ts';
import type { Value } from '../../values/value.ts';
import { type Lookup, lookup } from './lookup.ts';

/** The lookups that read variables or the environment, or rearrange their terms. */
export const VALUE_LOOKUPS: Record<string, Lookup> = {
  env: lookup('default?', (terms, _, otherwise = '') =>
    terms.map((term) => {
      const value = process.env[asText(term).trim().split(/\s/)[0] ?? ''] ?? otherwise;
      return value instanceof Undefined ? fail(`The environment variable ${asText(term)} is not set.`) : value;
    }),
  ),
  vars: lookup('default?', (terms, evaluator, otherwise = null) =>
    terms.map((term) => {
      const found = evaluator.get(asText(term));
      const value = found === undefined ? new Undefined(() => `"${asText(term)}" is undefined.`) : found;
      if (!(value instanceof Undefined)) return value;
      return otherwise === null ? value.raise() : otherwise;
    }),
  ),
  list: lookup('', (terms) => terms),
  items: lookup('', (terms) => terms.flat()),
  flattened: lookup('', (terms) => flattened(terms)),
  dict: lookup('', (terms) =>
    terms.flatMap((term) =>
      Array.from(asDict(term).entries(), ([key, value]) =>
        Dict.of([
          ['key', key],
          ['value', value],
        ]),
      ),
    ),
  ),
};

// The word None or null ends its list. Wrapped in lists of its own, it ends the list around those.
function flattened(terms: Value[]): Value[] {
  const bare = terms.map(function unwrap(term): Value {
    return Array.isArray(term) && term.length === 1 ? unwrap(term[0] ?? null) : term;
  });
  const end = bare.findIndex((term) => term === 'None' || term === 'null');
  return bare.slice(0, end < 0 ? undefined : end).flatMap((term) => (Array.isArray(term) ? flattened(term) : [term]));
}
