/** Puts `text` in place of a range. Its line ends are LF, and become the file's own. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export function applyEdits(text: string, edits: readonly Edit[], ending: string): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((one, other) => one.start - other.start)) {
    result += text.slice(done, edit.start) + edit.text.replaceAll('\n', ending);
    done = Math.max(done, edit.end);
  }
  return result + text.slice(done);
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1;
}

/** Where the line's own text ends, before its LF or CRLF. */
export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end > at && text[end - 1] === '\r' ? end - 1 : end;
}

export function nextLine(text: string, at: number): number {
  return text.indexOf('\n', at) + 1 || text.length;
}

export function lineNumber(text: string, at: number): number {
  return text.slice(0, at).split('\n').length;
}

/** What a sticky pattern matches at an offset, or nothing. */
export function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}

export function indentAt(text: string, at: number): string {
  return matchAt(/[ \t]*/y, text, lineStart(text, at));
}

export function startsLine(text: string, at: number): boolean {
  return lineStart(text, at) + indentAt(text, at).length === at;
}

export function indented(lines: string, indent: string): string {
  return lines.replace(/\n(?=[^\n])/g, `\n${indent}`);
}

/** New lines after the one that holds an offset. A file that ends without a line end still does. */
export function linesAfter(text: string, at: number, lines: string): Edit {
  return text.includes('\n', at) ? insertion(nextLine(text, at), `${lines}\n`) : insertion(text.length, `\n${lines}`);
}

/** New lines before the one that holds an offset, and before the comment lines that lead up to it. */
export function linesBefore(text: string, at: number, lines: string): Edit {
  let start = lineStart(text, at);
  while (start > 0 && matchAt(/[ \t]*[#;]/y, text, lineStart(text, start - 1))) start = lineStart(text, start - 1);
  // Comments at the very top are about the whole file.
  return insertion(start || lineStart(text, at), `${lines}\n`);
}

/** New lines at the end, after a blank one if `apart`. */
export function linesAtEnd(text: string, lines: string, apart = false): Edit {
  if (text === '') return insertion(0, `${lines}\n`);
  const gap = apart && !/(^|\n)[ \t\r]*\n$/.test(text) ? '\n' : '';
  return linesAfter(text, text.length - 1, gap + lines);
}

export function withoutLines(text: string, { start, end }: Span): Edit {
  return { start: lineStart(text, start), end: nextLine(text, end), text: '' };
}
