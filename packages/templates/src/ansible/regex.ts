import type { Filter, Filters } from '../filters/filter.ts';
import { tick, watched } from '../limits/meter.ts';
import { limitedText, within } from '../limits/sizes.ts';
import { fail } from '../template-error.ts';
import { asText } from '../values/markup.ts';
import { str } from '../values/print.ts';
import { Tuple } from '../values/sequences.ts';
import { takes } from '../values/signature.ts';
import { truthy, type Value } from '../values/value.ts';
import { findAll, pythonPattern } from './python-pattern.ts';

const MOST_UNWATCHED_TRIES = 1e8;
const REFERENCE = /\\(?:g<(\w+)>|([1-9]\d?)|(.?))/gs;
const CONTROLS: Record<string, string> = {
  n: '\n',
  r: '\r',
  t: '\t',
  f: '\f',
  v: '\v',
  a: '\x07',
  b: '\b',
  '\\': '\\',
};

const searchOptions = takes<[Value, Value, Value[]]>(
  'ignorecase? multiline?',
  ([text, pattern, groups], ignoreCase = false, multiline = false) => {
    const [match] = matches(str(text), pattern, ignoreCase, multiline, 1);
    if (!match || groups.length === 0) return match?.[0] ?? null;
    return groups.map((reference) => {
      const [, name, number] = /^\\(?:g<(\w+)>|(\d+))/.exec(asText(reference)) ?? [];
      return group(match, name ?? number ?? fail(`Name a group as '\\\\1' or '\\\\g<name>'.`)) ?? null;
    });
  },
);

export const REGEX_FILTERS: Filters = {
  regex_replace: takes(
    'pattern replacement? ignorecase? multiline?',
    (value, pattern, replacement = '', ignoreCase = false, multiline = false) => {
      const text = str(value);
      let [replaced, end] = ['', 0];
      for (const match of matches(text, pattern, ignoreCase, multiline)) {
        tick();
        replaced = limitedText(replaced + text.slice(end, match.index) + expand(asText(replacement), match));
        end = match.index + match[0].length;
      }
      return replaced + text.slice(end);
    },
  ),
  regex_search: (value, [pattern, ...groups], keywords) =>
    searchOptions([value, pattern ?? fail('Give a pattern.'), groups], [], keywords),
  regex_findall: takes('regex multiline? ignorecase?', (value, pattern, multiline = false, ignoreCase = false) =>
    Array.from(matches(str(value), pattern, ignoreCase, multiline), ([whole, ...groups]) => {
      const texts = groups.map((text) => text ?? '');
      return texts.length > 1 ? new Tuple(texts) : (texts[0] ?? whole);
    }),
  ),
  regex_escape: takes('', (value) => str(value).replace(/[()[\]{}?*+\-|^$\\.&~# \t-\r]/g, '\\$&')),
};

export const REGEX_TESTS: Filters = { match: finds(true), search: finds(false), regex: finds(false) };

function finds(atStart: boolean): Filter {
  return takes('pattern ignorecase? multiline?', (value, pattern, ignoreCase = false, multiline = false) => {
    const [match] = matches(str(value), pattern, ignoreCase, multiline, 1);
    return match !== undefined && (!atStart || match.index === 0);
  });
}

function matches(
  text: string,
  pattern: Value,
  ignoreCase: Value,
  multiline: Value,
  most = Number.POSITIVE_INFINITY,
): RegExpExecArray[] {
  // A playbook keeps the backslash of '\1' and '\b'. In a template they are control characters, which nobody means.
  const source = withoutControls(asText(pattern));
  return watched(mayBacktrackLong(source, text), () => {
    const found: RegExpExecArray[] = [];
    for (const match of findAll(text, pythonPattern(source, truthy(ignoreCase), truthy(multiline)))) {
      tick();
      if (within('items', found.push(match)) === most) break;
    }
    return found;
  });
}

// Each repetition may be tried at every length, and each choice both ways. A repeated group has no such bound.
function mayBacktrackLong(pattern: string, text: string): boolean {
  const count = (marks: RegExp): number => pattern.match(marks)?.length ?? 0;
  const tries = (text.length + 1) ** (count(/[*+{]/g) + 1) * 2 ** count(/[?|]/g);
  return /\)[*+{]/.test(pattern) || tries * pattern.length > MOST_UNWATCHED_TRIES;
}

function withoutControls(text: string): string {
  if ([...text].some((character) => character < '\t'))
    fail(`In a string, '\\1' and '\\b' are control characters. Write '\\\\1' and '\\\\b'.`);
  return text;
}

function expand(replacement: string, match: RegExpExecArray): string {
  return withoutControls(replacement).replace(REFERENCE, (whole, name?: string, number?: string, other = '') => {
    const reference = name ?? number;
    if (reference) return group(match, reference) ?? '';
    return CONTROLS[other] ?? (/^[a-z\d]?$/i.test(other) ? fail(`${whole} is not an escape in a replacement.`) : whole);
  });
}

function group(match: RegExpExecArray, reference: string): string | undefined {
  const groups: Record<string, string | undefined> = /^\d+$/.test(reference)
    ? Object.fromEntries(match.entries())
    : (match.groups ?? {});
  return reference in groups ? groups[reference] : fail(`The pattern has no group ${reference}.`);
}
