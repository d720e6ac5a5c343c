import { callStringMethod } from '../methods/string.ts';
import { fail } from '../template-error.ts';
import { SPACE, splitLines, WORD } from '../text/characters.ts';
import { percentFormat } from '../text/percent-format.ts';
import { wrap } from '../text/wrap.ts';
import { add } from '../values/arithmetic.ts';
import { Dict } from '../values/dict.ts';
import { asString, asText, like, textOf } from '../values/markup.ts';
import { asInt } from '../values/numbers.ts';
import { str } from '../values/print.ts';
import { length, Tuple } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { getSlice } from '../values/slice.ts';
import { truthy, type Value } from '../values/value.ts';
import type { Filters } from './filter.ts';

const TITLE_WORD = new RegExp(`([^-${SPACE}({[<])([^-${SPACE}({[<]*)`, 'gu');
const WORDS = new RegExp(`[${WORD}]+`, 'gu');

export const TEXT_FILTERS: Filters = {
  upper: takes('', (value) => callStringMethod(asString(value), 'upper')),
  lower: takes('', (value) => callStringMethod(asString(value), 'lower')),
  capitalize: takes('', (value) => callStringMethod(asString(value), 'capitalize')),
  center: takes('width?', (value, width = 80) => callStringMethod(asString(value), 'center', width)),
  trim: takes('chars?', (value, characters = null) => callStringMethod(asString(value), 'strip', characters)),
  replace: takes('old new count?', (value, old, replacement, count = null) =>
    callStringMethod(str(value), 'replace', str(old), str(replacement), count ?? -1),
  ),
  title: takes('', (value) =>
    str(value).replace(TITLE_WORD, (_, first, rest) => first.toUpperCase() + rest.toLowerCase()),
  ),
  wordcount: takes('', (value) => str(value).match(WORDS)?.length ?? 0),
  format: (value, args, keywords) => {
    if (args.length > 0 && keywords.size > 0) fail('Give positional or keyword arguments, not both.');
    return percentFormat(asString(value), keywords.size > 0 ? Dict.of(keywords) : new Tuple(args));
  },
  indent: takes('width? first? blank?', (value, width = 4, first = false, blank = false) => {
    const margin = textOf(width) ?? ' '.repeat(Math.max(0, asInt(width)));
    const indents = (line: string, index: number): boolean =>
      index === 0 ? truthy(first) : line !== '' || truthy(blank);
    const lines = splitLines(`${asText(value)}\n`);
    return like(value, lines.map((line, index) => (indents(line, index) ? margin + line : line)).join('\n'));
  }),
  truncate: takes(
    'length? killwords? end? leeway?',
    (value, most = 255, killWords = false, end = '...', leeway = null) =>
      truncate(value, asInt(most), truthy(killWords), end, asInt(leeway ?? 5)),
  ),
  wordwrap: (value, args, keywords, { newline }) =>
    takes(
      'width? break_long_words? wrapstring? break_on_hyphens?',
      (text, width = 79, long = true, joint = null, hyphens = true) => {
        const between = asText(joint ?? newline);
        const paragraphs = splitLines(asText(text));
        return paragraphs
          .map((line) => wrap(line, asInt(width), truthy(long), truthy(hyphens)).join(between))
          .join(between);
      },
    )(value, args, keywords),
};

function truncate(value: Value, most: number, killWords: boolean, end: Value, leeway: number): Value {
  if (most < length(end) || leeway < 0)
    fail('The length must leave room for the ending, and the leeway cannot be negative.');
  if (length(value) <= most + leeway) return value;
  const kept = getSlice(value, null, most - length(end), null);
  return add(killWords ? kept : like(kept, asText(kept).replace(/ [^ ]*$/, '')), end);
}
