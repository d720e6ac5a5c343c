import type { Filters } from '../filters/filter.ts';
import { stringMethod } from '../methods/string.ts';
import { fail } from '../template-error.ts';
import { strip } from '../text/characters.ts';
import { COMPARISONS, type Comparison, equal } from '../values/compare.ts';
import { asText, textOf } from '../values/markup.ts';
import { asInt, parseInteger } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { Tuple } from '../values/sequences.ts';
import { type Native, table, takes } from '../values/signature.ts';
import { Undefined } from '../values/undefined.ts';
import { truthy, type Value } from '../values/value.ts';

const COMMENT_STYLES = new Map([
  ['plain', ['', '# ', '']],
  ['erlang', ['', '% ', '']],
  ['c', ['', '// ', '']],
  ['cblock', ['/*\n', ' * ', '\n */']],
  ['xml', ['<!--\n', ' - ', '\n-->']],
]);

const VERSION_OPERATORS = table<Comparison>(
  { '==': '==', '=': '==', '!=': '!=', '<>': '!=', '<': '<', '<=': '<=', '>': '>', '>=': '>=' },
  { eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' },
);

/** Ansible's filters for single values and paths. */
export const SCALAR_FILTERS: Filters = {
  bool: takes('', (value) =>
    value === null ? null : /^(yes|on|1|true)$/i.test(textOf(value) ?? '') || equal(value, 1),
  ),
  mandatory: takes('msg?', (value, message = null) => {
    if (!(value instanceof Undefined)) return value;
    return message === null ? value.raise() : fail(str(message));
  }),
  ternary: takes('true_val false_val none_val?', (value, yes, no, neither = null) => {
    if (value === null && neither !== null) return neither;
    return truthy(value) ? yes : no;
  }),
  // Not our own shell quoting, which spells the same word differently: a file should not change on moving from Ansible.
  quote: takes('', (value) => {
    const text = str(value ?? '');
    return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`;
  }),
  split: (value, args, keywords) => (stringMethod('split') as Native)(asText(value), args, keywords),
  basename: takes('', (path) => asText(path).replace(/^.*\//s, '')),
  dirname: takes('', (path) => {
    const head = asText(path).replace(/[^/]*$/, '');
    return strip(head, 'end', '/') || head;
  }),
  splitext: takes('', (path) => {
    const extension = /(?<=[^/.][^/]*)\.[^/.]*$/.exec(asText(path))?.[0] ?? '';
    return new Tuple([asText(path).slice(0, asText(path).length - extension.length), extension]);
  }),
  comment: takes('style? decoration? prefix? postfix? prefix_count? postfix_count? beginning? end?', comment),
};

export const SCALAR_TESTS: Filters = {
  truthy: takes('', truthy),
  falsy: takes('', (value) => !truthy(value)),
  version: takes('version operator?', (value, other, operator = 'eq') => {
    const compare = VERSION_OPERATORS.get(asText(operator)) ?? fail(`Unknown operator "${asText(operator)}".`);
    return COMPARISONS[compare](versionParts(value), versionParts(other));
  }),
};

function comment(
  text: Value,
  style: Value = 'plain',
  ...[decoration, prefix, postfix, before = 1, after = 1, beginning, end]: Value[]
): string {
  const [first, usual = '', last] = COMMENT_STYLES.get(asText(style)) ?? fail(`Unknown style "${asText(style)}".`);
  const open = beginning === undefined ? first : truthy(beginning) ? `${str(beginning)}\n` : '';
  const close = end === undefined ? last : truthy(end) ? `\n${str(end)}` : '';
  const mark = asText(decoration ?? usual);
  const bare = strip(mark, 'end');
  const top = asText(prefix ?? bare);
  const header = (top === '' || top === '\n' ? top : `${top}\n`).repeat(asInt(before));
  const footer = `\n${asText(postfix ?? bare)}`.repeat(asInt(after));
  const lines = mark + asText(text).split('\n').join(`\n${mark}`);
  return open + header + lines.split(`${mark}\n`).join(`${bare}\n`) + footer + close;
}

// Ansible's "loose" scheme: runs of digits compare as numbers, and the rest as text.
function versionParts(version: Value): Value[] {
  if (!truthy(version)) fail('A version cannot be empty.');
  const parts = str(version).match(/\d+|[a-z]+|[^\da-z.]+/g) ?? [];
  return parts.map((part) => parseInteger(part, 10) ?? part);
}
