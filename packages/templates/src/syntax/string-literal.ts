import { fail } from '../template-error.ts';
import { toAscii } from '../text/characters.ts';

const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|(\r\n|.))/gs;
const SIMPLE: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\n': '' };

/** Decodes Python's escapes. A backslash before anything else stays, so `'\.php$'` is a usable pattern. */
export function decodeString(body: string): string {
  // Jinja2 goes through ASCII too, which shows when a backslash precedes a letter such as é.
  return toAscii(body).replace(ESCAPE, (whole, octal: string, hex: string, other: string) => {
    if (octal) return String.fromCodePoint(Number.parseInt(octal, 8));
    if (hex) return String.fromCodePoint(Number.parseInt(hex.slice(1), 16));
    if ('xuUN'.includes(other))
      fail(`The escape ${whole} in a string is incomplete or unsupported. Write \\\\ for a backslash.`);
    return SIMPLE[other] ?? (`\\'"`.includes(other) ? other : whole);
  });
}
