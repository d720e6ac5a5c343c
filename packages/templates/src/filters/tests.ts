import { callStringMethod } from '../methods/string.ts';
import { modulo } from '../values/arithmetic.ts';
import { COMPARISONS, type Comparison, equal } from '../values/compare.ts';
import { Dict } from '../values/dict.ts';
import { Markup, textOf } from '../values/markup.ts';
import { intOf, numberOf } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { itemsOf, Range } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { OMITTED, Undefined } from '../values/undefined.ts';
import { PyObject, type Value } from '../values/value.ts';
import type { Filter, Filters, Kind } from './filter.ts';

const SPELLINGS: [Comparison, ...string[]][] = [
  ['==', 'eq', 'equalto'],
  ['!=', 'ne'],
  ['<', 'lt', 'lessthan'],
  ['<=', 'le'],
  ['>', 'gt', 'greaterthan'],
  ['>=', 'ge'],
  ['in'],
];

export const TESTS: Filters = {
  defined: takes('', (value) => !(value instanceof Undefined)),
  undefined: takes('', (value) => value instanceof Undefined),
  none: takes('', (value) => value === null),
  true: takes('', (value) => value === true),
  false: takes('', (value) => value === false),
  boolean: takes('', (value) => typeof value === 'boolean'),
  integer: takes('', (value) => typeof value !== 'boolean' && intOf(value) !== undefined),
  float: takes('', (value) => numberOf(value) !== undefined && intOf(value) === undefined),
  number: takes('', (value) => numberOf(value) !== undefined),
  string: takes('', (value) => textOf(value) !== undefined),
  escaped: takes('', (value) => value instanceof Markup),
  mapping: takes('', (value) => value instanceof Dict),
  sequence: takes(
    '',
    (value) => isTextOrItems(value) || value instanceof Dict || value instanceof Range || value === OMITTED,
  ),
  iterable: takes('', (value) => isTextOrItems(value) || (value instanceof PyObject && value.iterate() !== undefined)),
  callable: takes('', (value) => value instanceof PyObject && value.call !== undefined),
  lower: takes('', (value) => callStringMethod(str(value), 'islower')),
  upper: takes('', (value) => callStringMethod(str(value), 'isupper')),
  odd: takes('', (value) => equal(modulo(value, 2), 1)),
  even: takes('', (value) => equal(modulo(value, 2), 0)),
  divisibleby: takes('num', (value, divisor) => equal(modulo(value, divisor), 0)),
  sameas: takes('other', (value, other) => value === other),
  filter: exists('filter'),
  test: exists('test'),
  ...Object.fromEntries(
    SPELLINGS.flatMap((names) =>
      names.map((name) => [name, takes(name === 'in' ? 'seq' : 'other /', COMPARISONS[names[0]])]),
    ),
  ),
};

function isTextOrItems(value: Value): boolean {
  return (textOf(value) ?? itemsOf(value)) !== undefined;
}

function exists(kind: Kind): Filter {
  return (value, _args, _keywords, library) => library.has(kind, str(value));
}
