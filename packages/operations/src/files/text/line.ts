import { Lines } from '@fig-deploy/facts';

/** A string is a whole line; a RegExp may match anywhere in one. */
export function lineMatcher(line: string | RegExp): (text: string) => boolean {
  return typeof line === 'string' ? (text) => text === line : (text) => text.search(line) >= 0;
}

/** Makes each line that matches `line` into `wanted`. If none does, and `wanted` is not there either, appends it. */
export function ensureLine(text: string, line: string | RegExp, wanted: string): string {
  const lines = new Lines(text);
  const matches = lineMatcher(line);
  lines.texts = lines.texts.map((each) => (matches(each) ? wanted : each));
  if (!lines.texts.includes(wanted)) lines.splice(lines.texts.length, 0, [wanted]);
  return String(lines);
}

export function removeLine(text: string, line: string | RegExp): string {
  const lines = new Lines(text);
  lines.remove(lineMatcher(line));
  return String(lines);
}
