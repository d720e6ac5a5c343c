import { within } from '../limits/sizes.ts';

/** The characters that Python calls white space, for use inside `[]`. JavaScript's `\s` would also eat a BOM. */
export const SPACE = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000';

/** Python's `\w`, for use inside `[]` under the `u` flag. */
export const WORD = '\\p{L}\\p{N}_';

const SPACES = new RegExp(`[${SPACE}]+`);
const ONE_SPACE = new RegExp(`[${SPACE}]`);
const SURROGATE = /[\ud800-\udfff]/;
const BREAKS = '\\n-\\r\\x1c-\\x1e\\x85\\u2028\\u2029';
const LINE = new RegExp(`([^${BREAKS}]*)(?:\\r\\n|[${BREAKS}])|([^${BREAKS}]+)`, 'g');

/** Python counts code points where JavaScript counts UTF-16 units. */
export function lengthOf(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

export function compareText(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

export function strip(text: string, side: 'start' | 'end' | 'both' = 'both', characters?: string): string {
  const points = characters === undefined ? text : [...text];
  const strips = (point = ''): boolean => characters?.includes(point) ?? ONE_SPACE.test(point);
  let [start, end] = [0, points.length];
  if (side !== 'end') while (start < end && strips(points[start])) start++;
  if (side !== 'start') while (end > start && strips(points[end - 1])) end--;
  return typeof points === 'string' ? points.slice(start, end) : points.slice(start, end).join('');
}

export function splitLines(text: string, keepEnds = false): string[] {
  return [...text.matchAll(LINE)].map(([whole, ended]) => (keepEnds ? whole : (ended ?? whole)));
}

export function splitWords(text: string): string[] {
  return text.split(SPACES).filter((word) => word !== '');
}

/** Pads to `width` characters. Centring puts an odd character on the right. */
export function pad(text: string, width: number, align: string, fill = ' '): string {
  const room = Math.max(0, within('characters', width) - lengthOf(text));
  const left = align === '>' ? room : align === '^' ? Math.floor(room / 2) : 0;
  return fill.repeat(left) + text + fill.repeat(room - left);
}

/** Spells a character as `\xe9`, `\u20ac` or `\U0001f600`. */
export function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, digits] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
  return `\\${letter}${code.toString(16).padStart(digits, '0')}`;
}

export function toAscii(text: string): string {
  return text.replace(/\P{ASCII}/gu, escapeCharacter);
}
