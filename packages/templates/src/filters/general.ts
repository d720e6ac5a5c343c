import { ownAttribute } from '../runtime/lookup.ts';
import { toJson } from '../text/json.ts';
import { prettyPrint } from '../text/pretty-print.ts';
import { asDict, DictView } from '../values/dict.ts';
import { notFound } from '../values/item.ts';
import { asString, asText, Markup } from '../values/markup.ts';
import { Stream } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { Undefined } from '../values/undefined.ts';
import { truthy } from '../values/value.ts';
import type { Filters } from './filter.ts';

const withDefault = takes('default_value? boolean?', (value, otherwise = '', whenFalse = false) =>
  value instanceof Undefined || (truthy(whenFalse) && !truthy(value)) ? otherwise : value,
);

/** The filters that take a value of any type. */
export const GENERAL_FILTERS: Filters = {
  default: withDefault,
  d: withDefault,
  string: takes('', asString),
  pprint: takes('', (value) => prettyPrint(value)),
  attr: takes('name', (value, name) => {
    const found = ownAttribute(value, asText(name));
    return found === undefined ? notFound(value, name) : found;
  }),
  items: takes(
    '',
    (value) => new Stream(value instanceof Undefined ? [] : new DictView(asDict(value), 'dict_items').iterate()),
  ),
  tojson: takes(
    'indent?',
    (value, indent = null) => new Markup(toJson(value, { indent, sortKeys: true, escaped: /[<>&'\x7f-\uffff]/g })),
  ),
};
