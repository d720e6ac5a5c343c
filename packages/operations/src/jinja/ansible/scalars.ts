import type { Filters } from '../filters/filter.ts';
import { stringMethod } from '../methods/string.ts';
import { fail } from '../template-error.ts';
import { strip } from '../text/characters.ts';
import { equal } from '../values/compare.ts';
import { asText, textOf } from '../values/markup.ts';
import { str } from '../values/print.ts';
import { Tuple } from '../values/sequences.ts';
import { type Native, takes } from '../values/signature.ts';
import { Undefined } from '../values/undefined.ts';
import { truthy, type Value } from '../values/value.ts';

const COMMENT_STYLES = new Map([
  ['plain', ['', '# ', '']],
  ['erlang', ['', '% ', '']],
  ['c', ['', '// ', '']],
  ['cblock', ['/*\n', ' * ', '\n */']],
  ['xml', ['<!--\n', ' - ', '\n-->']],
]);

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
  comment: takes('style? decoration?', (text, style = 'plain', decoration?: Value) => {
    const [open, usual = '', close] = COMMENT_STYLES.get(asText(style)) ?? fail(`Unknown style "${asText(style)}".`);
    const mark = decoration === undefined ? usual : asText(decoration);
    const bare = strip(mark, 'end');
    const lines = asText(text)
      .split('\n')
      .map((line) => mark + line)
      .join('\n');
    return `${open}${bare && `${bare}\n`}${lines.split(`${mark}\n`).join(`${bare}\n`)}\n${bare}${close}`;
  }),
};
