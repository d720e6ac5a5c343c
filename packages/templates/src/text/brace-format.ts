import { checkpoint } from '../limits/meter.ts';
import { respelled } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { notFound, ownItem } from '../values/item.ts';
import { asText, escapeHtml, like, Markup } from '../values/markup.ts';
import { repr, str } from '../values/print.ts';
import { type Keywords, PyObject, type Value } from '../values/value.ts';
import { toAscii } from './characters.ts';
import { formatBySpec } from './format-spec.ts';

const PIECE = /\{\{|\}\}|\{((?:[^{}!:[]|\[[^\]]*\])*)(?:!([sra]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]/g;
const STEP = /\.([^.[]+)|\[([^\]]+)\]|./gs;

/** Python's `template.format(...)`. */
export function braceFormat(template: Value, args: Value[], keywords: Keywords): Value {
  let automatic = 0;
  let numbered = false;

  const argument = (name: string): Value => {
    const isNumber = /^\d+$/.test(name);
    numbered ||= isNumber;
    const value = name === '' ? args[automatic++] : isNumber ? args[Number(name)] : keywords.get(name);
    if (numbered && automatic > 0) fail('A format cannot mix {} with {0}.');
    return value === undefined ? fail(`The format has no value for {${name}}.`) : value;
  };

  const expand = (text: string): string =>
    text.replace(PIECE, (piece, field: string | undefined, conversion: string | undefined, spec = '') => {
      checkpoint();
      if (piece === '{{' || piece === '}}') return piece.slice(1);
      if (field === undefined) return fail(`The format has a stray "${piece}". Write it twice to print it.`);
      const [name = ''] = field.split(/[.[]/);
      let value = follow(argument(name), field.slice(name.length));
      if (conversion)
        value = conversion === 's' ? str(value) : conversion === 'r' ? repr(value) : respelled(repr(value), toAscii);
      const formatted = formatBySpec(value, expand(spec));
      if (!(template instanceof Markup)) return formatted;
      return escapeHtml(
        like(
          value,
          respelled(str(value), () => formatted),
        ),
      );
    });

  return like(template, expand(asText(template)));
}

function follow(start: Value, path: string): Value {
  let value = start;
  for (const [, name, index] of path.matchAll(STEP)) {
    const key = name ?? index ?? fail(`"${path}" in a format is not a path.`);
    const attribute = name && value instanceof PyObject ? value.attribute(name) : undefined;
    const found = name ? attribute : ownItem(value, /^\d+$/.test(key) ? Number(key) : key);
    value = found === undefined ? notFound(value, key).raise() : found;
  }
  return value;
}
