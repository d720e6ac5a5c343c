import { stripVTControlCharacters } from 'node:util';
import { maskSecrets } from '@fig-deploy/core';
import picocolors from 'picocolors';

type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan' | 'magenta';

/** One line of output. Styles stay apart from strings until the end, so that no string can carry one of its own. */
export type Text =
  | string
  | false
  | undefined
  | readonly Text[]
  | { readonly style: Style; readonly text: Text }
  | { readonly terminal: Text; readonly pipe: Text };

export interface Medium {
  readonly terminal: boolean;
  readonly color: boolean;
}

/** Control characters other than the tab, and those that reverse the direction of text. */
export const UNSAFE = /(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const colors = picocolors.createColors(true);
const styled =
  (style: Style) =>
  (...text: Text[]): Text => ({ style, text });

export const bold = styled('bold');
export const dim = styled('dim');
export const red = styled('red');
export const green = styled('green');
export const yellow = styled('yellow');
export const cyan = styled('cyan');
export const magenta = styled('magenta');

export function render(text: Text, medium: Medium): string {
  if (!text) return '';
  if (typeof text === 'string') return clean(text);
  if ('terminal' in text) return render(medium.terminal ? text.terminal : text.pipe, medium);
  if (!('style' in text)) return text.map((part) => render(part, medium)).join('');
  const inner = render(text.text, medium);
  return medium.color && inner ? colors[text.style](inner) : inner;
}

export function plain(text: Text): string {
  return render(text, { terminal: false, color: false });
}

export function pad(text: Text, width: number): Text {
  return [text, ' '.repeat(Math.max(0, width - plain(text).length))];
}

export function joined(parts: readonly Text[], separator: Text): Text {
  return parts.filter(Boolean).map((part, at) => [at > 0 && separator, part]);
}

export function indented(lines: readonly Text[], by: number): Text[] {
  return lines.map((line) => [' '.repeat(by), line]);
}

/** Rows as lines with their columns lined up. A cell over `widest` pushes only its own row out. */
export function columns(rows: readonly (readonly Text[])[], widest = 40): Text[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) {
      const { length } = plain(cell);
      widths[at] = Math.max(widths[at] ?? 0, length <= widest ? length : 0);
    }
  }
  return rows.map((row) => {
    const last = row.findLastIndex((cell) => plain(cell) !== '');
    return row.slice(0, last + 1).map((cell, at) => (at < last ? [pad(cell, widths[at] ?? 0), '  '] : cell));
  });
}

/** Masks before it splits, since a secret may span lines. */
export function linesOf(text: string): string[] {
  return text === ''
    ? []
    : maskSecrets(text)
        .replace(/\r?\n$/, '')
        .split(/\r?\n/);
}

/** The start of a text's first line. Masks before it cuts, or the start of a secret would show. */
export function abridged(text: string, length: number): string {
  const [first = '', ...more] = linesOf(text.trim());
  return first.length > length || more.length > 0 ? `${first.slice(0, length - 4)} ...` : first;
}

export function wrapped(text: string, width: number): string[] {
  return linesOf(text).flatMap(
    (line) =>
      line
        .match(new RegExp(`\\s*\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'g'))
        ?.map((part, at) => (at ? part.trim() : part)) ?? [''],
  );
}

function clean(text: string): string {
  const masked = maskSecrets(text);
  if (masked.search(UNSAFE) < 0) return masked;
  // Masked again: taking out a colour code can join the halves of a secret.
  return maskSecrets(stripVTControlCharacters(masked).replace(/\r?\n/g, ' ').replace(UNSAFE, ''));
}
