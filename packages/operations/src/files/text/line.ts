import { Lines } from '@fig-deploy/facts';

/** A string is a whole line; a RegExp may match anywhere in one. */
export function lineMatcher(line: string | RegExp): (text: string) => boolean {
  return typeof line === 'string' ? (text) => text === line : (text) => text.search(line) >= 0;
}

/** Where new lines go: before or after the first `line`, or without one at the top if `before`. Otherwise at the end. */
export interface Placement {
  readonly line?: string | RegExp;
  readonly before?: boolean;
}

export function insertionPoint(texts: readonly string[], { line, before }: Placement): number {
  if (line === undefined) return before ? 0 : texts.length;
  const at = texts.findIndex(lineMatcher(line));
  return at < 0 ? texts.length : before ? at : at + 1;
}

/** Makes each line that matches `line` into `wanted`. If none does, and `wanted` is not there either, adds it. */
export function ensureLine(text: string, line: string | RegExp, wanted: string, placement: Placement = {}): string {
  const lines = new Lines(text);
  const matches = lineMatcher(line);
  lines.texts = lines.texts.map((each) => (matches(each) ? wanted : each));
  if (!lines.texts.includes(wanted)) lines.splice(insertionPoint(lines.texts, placement), 0, [wanted]);
  return String(lines);
}

export function removeLine(text: string, line: string | RegExp): string {
  const lines = new Lines(text);
  lines.remove(lineMatcher(line));
  return String(lines);
}
