import { reading } from '../secrets.ts';
import { braceFormat } from '../text/brace-format.ts';
import { asDict } from '../values/dict.ts';
import { asText, escapeHtml, like, Markup, textOf } from '../values/markup.ts';
import { str } from '../values/print.ts';
import { Tuple } from '../values/sequences.ts';
import { type Native, table, takes } from '../values/signature.ts';
import { listOf, NO_KEYWORDS, type Value } from '../values/value.ts';
import { CASE_METHODS } from './string-case.ts';
import { EDIT_METHODS } from './string-edit.ts';
import { SEARCH_METHODS } from './string-search.ts';

// On markup these escape their arguments, and these others give markup back.
const ESCAPING = /^([lr]?strip|[lr]just|center|replace|r?partition)$/;
const PLAIN_RESULT = /^(casefold|remove(prefix|suffix))$/;

const METHODS = table<Native>(
  Object.fromEntries(
    Object.entries({ ...CASE_METHODS, ...EDIT_METHODS, ...SEARCH_METHODS }).map(([name, method]) => [
      name,
      onEitherString(name, method),
    ]),
  ),
  {
    format: braceFormat,
    format_map: takes('values /', (template, values) =>
      braceFormat(template, [], new Map(Array.from(asDict(values).entries(), ([key, value]) => [str(key), value]))),
    ),
    join: takes('items /', (separator, items) =>
      like(
        separator,
        listOf(items)
          .map((item) => (separator instanceof Markup ? escapeHtml(item) : reading(asText(item))))
          .join(asText(separator)),
      ),
    ),
  },
);

export function stringMethod(name: string): Native | undefined {
  return METHODS.get(name);
}

/** For the filters that are a string method by another spelling. */
export function callStringMethod(text: string | Markup, name: string, ...args: Value[]): Value {
  return (METHODS.get(name) as Native)(text, args, NO_KEYWORDS);
}

function onEitherString(name: string, method: Native<string>): Native {
  return (self, args, keywords) => {
    if (!(self instanceof Markup) || PLAIN_RESULT.test(name)) return method(asText(self), args, keywords);
    const escaped = args.map((arg) => (ESCAPING.test(name) && textOf(arg) !== undefined ? escapeHtml(arg) : arg));
    return asMarkup(method(self.text, escaped, keywords));
  };
}

function asMarkup(result: Value): Value {
  if (result instanceof Tuple) return new Tuple(result.items.map(asMarkup));
  if (Array.isArray(result)) return result.map(asMarkup);
  return typeof result === 'string' ? new Markup(result) : result;
}
