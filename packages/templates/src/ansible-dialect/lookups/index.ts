import { fail } from '../../template-error.ts';
import { Dict, type Entry } from '../../values/dict.ts';
import { asText, textOf } from '../../values/markup.ts';
import { str } from '../../values/print.ts';
import { table } from '../../values/signature.ts';
import { requireDefined } from '../../values/undefined.ts';
import { type Keywords, truthy, type Value } from '../../values/value.ts';
import { unrolled } from '../conversions.ts';
import { DemandDict } from '../demand-dict.ts';
import type { Evaluator } from '../evaluator.ts';
import { FILE_LOOKUPS } from './files.ts';
import { NotFound } from './lookup.ts';
import { password } from './password.ts';
import { VALUE_LOOKUPS } from './values.ts';

const LOOKUPS = table(FILE_LOOKUPS, VALUE_LOOKUPS, { password });

interface Caller {
  readonly evaluator: Evaluator;
  /** The text of the template or variable that calls. */
  readonly source: string;
  readonly asList: boolean;
}

/** `lookup()`, and with `asList`, `query()`. */
export function lookUp(caller: Caller, [plugin = null, ...terms]: Value[], keywords: Keywords): Value {
  const name = asText(plugin).replace(/^(ansible\.(builtin|legacy)|community\.general)\./, '');
  const run =
    LOOKUPS.get(name) ??
    fail(`lookup('${name}', ...) is not supported. Work the value out in the deploy, and pass it as a variable.`);
  const options = new Map(keywords);
  const [wantList = false, errors = 'strict'] = ['wantlist', 'errors', 'allow_unsafe'].map((key) => {
    const value = options.get(key);
    options.delete(key);
    return value;
  });
  const asList = caller.asList || truthy(wantList);
  let found: Value[];
  try {
    found = run(
      terms.map((term) => expanded(term, caller, name)),
      options,
      caller.evaluator,
    );
  } catch (error) {
    if (!(error instanceof NotFound) || errors === 'strict') throw error;
    return asList ? [] : null;
  }
  if (asList || found.length === 0) return found;
  if (found.every((item) => textOf(item) !== undefined)) return found.map(str).join(',');
  return found.length === 1 ? (found[0] ?? null) : found;
}

// Ansible renders a term once more. Braces that the caller did not write may come from a host, and must not run.
function expanded(given: Value, caller: Caller, lookup: string): Value {
  const term = unrolled(given);
  requireDefined(term);
  if (Array.isArray(term)) return term.map((item) => expanded(item, caller, lookup));
  if (term instanceof Dict && !(term instanceof DemandDict))
    return Dict.of(Array.from(term.entries(), ([key, item]): Entry => [key, expanded(item, caller, lookup)]));
  if (typeof term !== 'string' || !/\{[{%#]/.test(term)) return term;
  const tags = term.match(/\{[{%#].*?([}%#]\}|$)/gs) ?? [];
  if (tags.every((tag) => /[}%#]\}$/.test(tag) && caller.source.includes(tag))) return caller.evaluator.expand(term);
  return fail(`A value that is passed to lookup('${lookup}') holds Jinja tags, which Ansible might render again.`);
}
