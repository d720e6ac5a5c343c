import { fail } from '../template-error.ts';
import { lengthOf, strip, WORD } from './characters.ts';

const BLANK = '\\t-\\r ';
const LETTER = '(?:(?!\\p{Nd})[\\p{L}\\p{N}_])';
const DASH = `(?<=[${WORD}!"'&.,?])-{2,}[${WORD}]`;
const HYPHEN = `-(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})`;
const WORDS = new RegExp(`[${BLANK}]+|[^${BLANK}]+`, 'gu');
const WORD_PARTS = new RegExp(`[${BLANK}]+|(?=${DASH})-+|[^${BLANK}]+?(?:${HYPHEN}|(?=[${BLANK}]|$|${DASH}))`, 'gu');

/** Breaks one paragraph into lines where Python's `textwrap` does. */
export function wrap(text: string, width: number, breakLongWords: boolean, breakOnHyphens: boolean): string[] {
  if (width <= 0) fail('The width to wrap to must be above zero.');
  const pending = (text.match(breakOnHyphens ? WORD_PARTS : WORDS) ?? []).reverse();
  const lines: string[] = [];
  while (pending.length > 0) {
    if (lines.length > 0) dropBlank(pending);
    const line: string[] = [];
    let room = width;
    let next = pending.pop();
    for (; next !== undefined && lengthOf(next) <= room; next = pending.pop()) {
      line.push(next);
      room -= lengthOf(next);
    }
    if (next !== undefined) {
      const tooLong = lengthOf(next) > width;
      if (tooLong && breakLongWords) {
        const head = headOf(next, room, breakOnHyphens);
        line.push(head);
        pending.push(next.slice(head.length));
      } else (tooLong && line.length === 0 ? line : pending).push(next);
    }
    dropBlank(line);
    if (line.length > 0) lines.push(line.join(''));
  }
  return lines;
}

function dropBlank(chunks: string[]): void {
  if (strip(chunks.at(-1) ?? '') === '') chunks.pop();
}

function headOf(word: string, room: number, breakOnHyphens: boolean): string {
  const head = [...word].slice(0, room).join('');
  return (breakOnHyphens && /^-*[^-].*-/su.exec(head)?.[0]) || head;
}
