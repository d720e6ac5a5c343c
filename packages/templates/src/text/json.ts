import { checkpoint } from '../limits/meter.ts';
import { limitedText, within } from '../limits/sizes.ts';
import { respelled } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { sorted } from '../values/compare.ts';
import { Dict } from '../values/dict.ts';
import { textOf } from '../values/markup.ts';
import { asInt, numberOf } from '../values/numbers.ts';
import { repr } from '../values/print.ts';
import { itemsOf } from '../values/sequences.ts';
import { typeName, type Value } from '../values/value.ts';

export interface JsonStyle {
  indent: Value;
  sortKeys: boolean;
  /** What to write as `\u0000`, besides what JSON demands. */
  escaped?: RegExp;
  separators?: readonly string[];
  /** A last chance for a value that JSON has no place for. */
  convert?: (value: Value) => Value | undefined;
}

/** Writes JSON as Python's `json.dumps` does. */
export function toJson(root: Value, { indent, sortKeys, escaped, separators, convert }: JsonStyle): string {
  const step =
    indent === null ? undefined : (textOf(indent) ?? ' '.repeat(Math.max(0, within('characters', asInt(indent)))));
  const [comma, colon] = separators ?? [step === undefined ? ', ' : ',', ': '];
  const quote = (text: string): string =>
    respelled(text, () => (escaped ? JSON.stringify(text).replace(escaped, escapeUnit) : JSON.stringify(text)));

  const write = (value: Value, margin: string): string => {
    checkpoint();
    const text = textOf(value);
    if (text !== undefined) return quote(text);
    const inner = step === undefined ? '' : margin + step;
    const enclose = (open: string, parts: string[], close: string): string =>
      parts.length === 0 ? open + close : limitedText(open + inner + parts.join(comma + inner) + margin + close);
    const items = itemsOf(value);
    if (items)
      return enclose(
        '[',
        items.map((item) => write(item, inner)),
        ']',
      );
    if (value instanceof Dict) {
      const entries = sortKeys ? sorted(value.entries(), ([key]) => key) : [...value.entries()];
      return enclose(
        '{',
        entries.map(([key, item]) => quote(textOf(key) ?? scalar(key)) + colon + write(item, inner)),
        '}',
      );
    }
    const converted = convert?.(value);
    return converted === undefined ? scalar(value) : write(converted, margin);
  };

  return write(root, step === undefined ? '' : '\n');
}

function scalar(value: Value): string {
  if (value === null || typeof value === 'boolean' || (typeof value === 'number' && !Number.isFinite(value)))
    return String(value);
  return numberOf(value) === undefined
    ? fail(`A value of type ${typeName(value)} cannot be written as JSON.`)
    : repr(value);
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
