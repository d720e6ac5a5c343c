import { escapeCharacter } from '../text/characters.ts';
import { floatText } from '../text/decimal.ts';
import { PyObject, type Value } from './value.ts';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t', ' ': ' ' };

/** A value as `{{ value }}` prints it. */
export function str(value: Value): string {
  if (typeof value === 'string') return value;
  return value instanceof PyObject ? value.str() : repr(value);
}

/** A value as it prints inside a list. */
export function repr(value: Value): string {
  if (value === null) return 'None';
  if (typeof value === 'string') return quoteText(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (typeof value === 'number') return floatText(value);
  return Array.isArray(value) ? `[${reprAll(value)}]` : value.repr();
}

export function reprAll(values: Iterable<Value>): string {
  return Array.from(values, repr).join(', ');
}

function quoteText(text: string): string {
  const escaped = text.replace(/[\\\p{C}\p{Z}]/gu, (character) => ESCAPES[character] ?? escapeCharacter(character));
  return text.includes("'") && !text.includes('"') ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`;
}
