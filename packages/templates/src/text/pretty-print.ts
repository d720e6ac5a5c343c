import { checkpoint, tick } from '../limits/meter.ts';
import { limitedText } from '../limits/sizes.ts';
import { inherit } from '../secrets.ts';
import { sorted } from '../values/compare.ts';
import { Dict, type Entry } from '../values/dict.ts';
import { quoteText, repr } from '../values/print.ts';
import { itemsOf } from '../values/sequences.ts';
import type { Value } from '../values/value.ts';
import { lengthOf, SPACE, splitLines } from './characters.ts';

const WIDTH = 80;
const WORD_AND_SPACE = new RegExp(`[^${SPACE}]*[${SPACE}]*`, 'g');

/** Lays a value out as Python's `pprint` does. `reserved` is the room that closing brackets need on the last line. */
export function prettyPrint(value: Value, column = 0, reserved = 0): string {
  const flat = oneLine(value);
  if (lengthOf(flat) <= WIDTH - column - reserved) return flat;
  if (typeof value === 'string')
    return column === 0
      ? parenthesize(textLines(value, 1, 1))
      : textLines(value, column, reserved).join(newline(column));
  return container(value, `,${newline(column + 1)}`, (item, label, closing) =>
    prettyPrint(item, column + 1 + lengthOf(label), closing ? reserved + closing : 1),
  );
}

function oneLine(value: Value): string {
  return container(value, ', ', oneLine);
}

function container(
  value: Value,
  comma: string,
  print: (item: Value, label: string, closing: number) => string,
): string {
  checkpoint();
  const labelled = ([key, item]: Entry): [string, Value] => [`${oneLine(key)}: `, item];
  const parts =
    value instanceof Dict
      ? sorted(value.entries(), ([key]) => key).map(labelled)
      : itemsOf(value)?.map((item): [string, Value] => ['', item]);
  if (!parts) return repr(value);
  const [open, close] =
    value instanceof Dict ? ['{', '}'] : Array.isArray(value) ? ['[', ']'] : ['(', parts.length === 1 ? ',)' : ')'];
  const printed = parts.map(
    ([label, item], index) => label + print(item, label, index === parts.length - 1 ? close.length : 0),
  );
  return limitedText(open + printed.join(comma) + close);
}

function textLines(text: string, column: number, reserved: number): string[] {
  const pieces: string[] = [];
  const lines = splitLines(text, true);
  for (const [number, line] of lines.entries()) {
    const words = line.match(WORD_AND_SPACE)?.slice(0, -1) ?? [];
    let current = '';
    for (const [index, word] of words.entries()) {
      tick();
      const isLast = number === lines.length - 1 && index === words.length - 1;
      if (current && lengthOf(quoteText(current + word)) > WIDTH - column - (isLast ? reserved : 0)) {
        pieces.push(current);
        current = '';
      }
      current += word;
    }
    pieces.push(current);
  }
  inherit([text], pieces);
  return (pieces.length > 0 ? pieces : ['']).map(repr);
}

function parenthesize(lines: string[]): string {
  return lines.length === 1 ? lines.join('') : `(${lines.join(newline(1))})`;
}

function newline(column: number): string {
  return `\n${' '.repeat(column)}`;
}
