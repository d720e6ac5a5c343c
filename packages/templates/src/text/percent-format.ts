import { checkpoint } from '../limits/meter.ts';
import { reading, respelled } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { asDict, Dict } from '../values/dict.ts';
import { asText, escapeHtml, like, Markup, textOf } from '../values/markup.ts';
import { asInt, asNumber, intOf, numberOf, truncate } from '../values/numbers.ts';
import { repr, str } from '../values/print.ts';
import { Range, Tuple } from '../values/sequences.ts';
import { OMITTED, requireDefined } from '../values/undefined.ts';
import type { Value } from '../values/value.ts';
import { lengthOf, pad, toAscii } from './characters.ts';
import { formatFloat, formatInteger, type NumberFormat } from './format-spec.ts';

const FIELD = /%(?:\(([^)]*)\))?([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/gs;

/** Python's `template % values`. */
export function percentFormat(template: Value, values: Value): Value {
  requireDefined(values);
  const queue = values instanceof Tuple ? [...values.items] : [values];
  const next = (): Value => (queue.length > 0 ? (queue.shift() ?? null) : fail('The format needs more values.'));
  const named = (key: string): Value => {
    queue.length = 0;
    const value = asDict(values).get(key);
    return value === undefined ? fail(`The format needs a value named "${key}".`) : value;
  };
  const number = (digits: string): number => (digits === '*' ? asInt(next()) : Number(digits));

  const text = asText(template).replace(FIELD, (field, key, flags: string, wide, places, type: string) => {
    checkpoint();
    if (field === '%%') return '%';
    const width = number(wide);
    const precision = places === undefined ? undefined : Math.max(0, number(places));
    const align = flags.includes('-') || width < 0 ? '<' : flags.includes('0') ? '=' : '>';
    const plus = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
    const fill = align === '=' ? '0' : ' ';
    const format = { type, width: Math.abs(width), precision, align, fill, plus, alternate: flags.includes('#') };
    return convert(key === undefined ? next() : named(key), format, template instanceof Markup);
  });
  // Python takes whatever can be indexed for a table of named values, which need not be used.
  const indexable = values instanceof Dict || Array.isArray(values) || values instanceof Range || values === OMITTED;
  if (queue.length > 0 && !indexable) fail('The format has fewer fields than values.');
  return like(template, text);
}

function convert(value: Value, format: NumberFormat, escapes: boolean): string {
  const { type, precision } = format;
  if (/[diu]/.test(type))
    return formatInteger(truncate(numberOf(value) ?? asNumber(value)), { ...format, leastDigits: precision });
  if (/[oxX]/.test(type))
    return formatInteger(BigInt(intOf(value) ?? asInt(value)), { ...format, leastDigits: precision });
  if (/[eEfFgG]/.test(type)) return formatFloat(asNumber(value), format);
  const align = format.align.replace('=', '>');
  if (type === 'c') {
    const character = reading(textOf(value) ?? String.fromCodePoint(asInt(value)));
    return lengthOf(character) === 1 ? pad(character, format.width, align) : fail('%c needs one character.');
  }
  if (!/[sra]/.test(type)) fail(`"%${type}" is not a format. Write %% for a percent sign.`);
  const shown = type === 's' ? value : type === 'r' ? repr(value) : respelled(repr(value), toAscii);
  return pad([...(escapes ? escapeHtml(shown) : str(shown))].slice(0, precision).join(''), format.width, align);
}
