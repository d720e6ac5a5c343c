import { checkpoint } from '../limits/meter.ts';
import { limitedText } from '../limits/sizes.ts';
import { fail } from '../template-error.ts';
import { lengthOf, pad, SPACE, splitLines, splitWords, strip } from '../text/characters.ts';
import { asText } from '../values/markup.ts';
import { asInt } from '../values/numbers.ts';
import { Tuple } from '../values/sequences.ts';
import { type Native, takes } from '../values/signature.ts';
import { truthy, type Value } from '../values/value.ts';

/** The methods that cut, pad and replace. */
export const EDIT_METHODS: Record<string, Native<string>> = {
  strip: strips('both'),
  lstrip: strips('start'),
  rstrip: strips('end'),
  ljust: pads('<'),
  rjust: pads('>'),
  center: takes('width fillchar? /', (text, width, fill = ' ') => {
    const room = asInt(width) - lengthOf(text);
    // Python gives the odd character to the left side when the width is odd.
    const extra = room > 0 && room % 2 === 1 && asInt(width) % 2 === 1 ? asFill(fill) : '';
    return pad(extra + text, asInt(width), '^', asFill(fill));
  }),
  zfill: takes('width /', (text, width) => {
    const sign = /^[+-]?/.exec(text)?.[0] ?? '';
    return sign + pad(text.slice(sign.length), asInt(width) - sign.length, '>', '0');
  }),
  removeprefix: takes('prefix /', (text, prefix) =>
    text.startsWith(asText(prefix)) ? text.slice(asText(prefix).length) : text,
  ),
  removesuffix: takes('suffix /', (text, suffix) =>
    text.endsWith(asText(suffix)) ? text.slice(0, text.length - asText(suffix).length) : text,
  ),
  replace: takes('old new count? /', (text, old, replacement, count = -1) =>
    limit(asText(old) === '' ? ['', ...text, ''] : text.split(asText(old)), asText(old), asInt(count)).join(
      asText(replacement),
    ),
  ),
  expandtabs: takes('tabsize?', (text, size = 8) => text.replace(/[^\r\n]+/g, (line) => expandTabs(line, asInt(size)))),
  splitlines: takes('keepends?', (text, keepEnds = false) => splitLines(text, truthy(keepEnds))),
  split: takes('sep? maxsplit?', (text, separator = null, most = -1) => split(text, separator, asInt(most))),
  rsplit: takes('sep? maxsplit?', (text, separator = null, most = -1) => splitFromEnd(text, separator, asInt(most))),
  partition: takes('sep /', (text, separator) => {
    const [before = '', after] = split(text, asText(separator), 1);
    return new Tuple(after === undefined ? [text, '', ''] : [before, separator, after]);
  }),
  rpartition: takes('sep /', (text, separator) => {
    const [before = '', after] = splitFromEnd(text, asText(separator), 1);
    return new Tuple(after === undefined ? ['', '', text] : [before, separator, after]);
  }),
};

function strips(side: 'start' | 'end' | 'both'): Native<string> {
  return takes('chars? /', (text, characters = null) =>
    strip(text, side, characters === null ? undefined : asText(characters)),
  );
}

function pads(align: string): Native<string> {
  return takes('width fillchar? /', (text, width, fill = ' ') => pad(text, asInt(width), align, asFill(fill)));
}

function asFill(fill: Value): string {
  return lengthOf(asText(fill)) === 1 ? asText(fill) : fail('The fill must be one character.');
}

function expandTabs(line: string, size: number): string {
  return line.split('\t').reduce((done, part) => {
    checkpoint();
    return limitedText(done + ' '.repeat(size > 0 ? size - (lengthOf(done) % size) : 0) + part);
  });
}

function split(text: string, separator: Value, most: number): string[] {
  if (separator !== null) {
    const mark = asText(separator) || fail('The separator cannot be empty.');
    return limit(text.split(mark), mark, most);
  }
  const words = splitWords(text);
  if (most < 0 || words.length <= most) return words;
  const taken = new RegExp(`^(?:[^${SPACE}]+[${SPACE}]+){${most}}`);
  return [...words.slice(0, most), strip(text, 'start').replace(taken, '')];
}

function splitFromEnd(text: string, separator: Value, most: number): string[] {
  const mirror = (part: string): string => [...part].reverse().join('');
  return split(mirror(text), separator === null ? null : mirror(asText(separator)), most)
    .map(mirror)
    .reverse();
}

/** Undoes all cuts after the first `most`. */
function limit(parts: string[], separator: string, most: number): string[] {
  return most < 0 || parts.length <= most + 1 ? parts : [...parts.slice(0, most), parts.slice(most).join(separator)];
}
