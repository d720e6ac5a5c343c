import { checkpoint, tick } from '../limits/meter.ts';
import { limitedText } from '../limits/sizes.ts';
import { deriving, reading, respelled } from '../secrets.ts';
import { escapeCharacter } from '../text/characters.ts';
import { floatText } from '../text/decimal.ts';
import { PyObject, type Value } from './value.ts';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t', ' ': ' ' };

/** A value as `{{ value }}` prints it. */
export function str(value: Value): string {
  if (typeof value === 'string') return reading(value);
  if (typeof value !== 'object') return repr(value);
  const print = (): string => (value instanceof PyObject ? value.str() : repr(value));
  return reading(deriving([], print, (text) => [text]));
}

/** A value as it prints inside a list. */
export function repr(value: Value): string {
  tick();
  if (value === null) return 'None';
  if (typeof value === 'string') return respelled(value, quoteText);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (typeof value === 'number') return floatText(value);
  return Array.isArray(value) ? `[${reprAll(value)}]` : value.repr();
}

export function reprAll(values: Iterable<Value>): string {
  let text = '';
  for (const value of values) text = limitedText(text ? `${text}, ${repr(value)}` : repr(value));
  return text;
}

export function quoteText(text: string): string {
  checkpoint();
  const escaped = text.replace(/[\\\p{C}\p{Z}]/gu, (character) => ESCAPES[character] ?? escapeCharacter(character));
  return text.includes("'") && !text.includes('"') ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`;
}
