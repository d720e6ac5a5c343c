import { decodeText, encodeText } from '../byte-text.ts';

const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const SHELL_PIECE = /'([^']*)'|\$'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|\\(.)/gsy;

/**
 * What a name in a tool's output may stand for. GNU and uutils quote for a shell, GNU before 8.26 with C's escapes, and
 * BusyBox and older uutils put quotes around the name as it is. The caller knows enough about the name to choose.
 */
export function readingsOf(text: string): string[] {
  const inner = /^(?:[`'](.*)'|"(.*)")$/s.test(text) ? text.slice(1, -1) : undefined;
  const readings = [text, inner, shellWord(text), inner && withoutEscapes(inner)];
  return [...new Set(readings)].filter((reading) => reading !== undefined);
}

/** A name as it is printed by a tool that puts U+FFFD for bytes that are not UTF-8, as uutils does. */
export function lossy(name: string): string {
  return encodeText(name).toString();
}

function shellWord(text: string): string | undefined {
  const pieces = [...text.matchAll(SHELL_PIECE)];
  if (pieces.map(([whole]) => whole).join('') !== text) return undefined;
  const word = pieces.map(
    ([, single, escaped, double, character]) =>
      single ?? character ?? double?.replace(/\\(["$\\`])/g, '$1') ?? withoutEscapes(escaped as string),
  );
  return decodeText(encodeText(word.join('')));
}

function withoutEscapes(text: string): string {
  const bytes = encodeText(text)
    .toString('latin1')
    .replace(/\\(?:([0-7]{3})|x([0-9A-Fa-f]{2})|(.))/gs, (_, octal?: string, hex?: string, letter = '') =>
      octal || hex
        ? String.fromCharCode(octal ? Number.parseInt(octal, 8) : Number.parseInt(hex as string, 16))
        : (ESCAPES[letter] ?? letter),
    );
  return decodeText(Buffer.from(bytes, 'latin1'));
}
