import { ArgumentError } from '../errors.ts';

export const MASK = '***';

// Shorter lines of a multi-line secret, such as `}`, would mask unrelated text.
const SHORTEST_LINE = 6;

// Process-wide on purpose: a value that is secret in one run is secret in all.
const forms = new Set<string>();
let pattern: RegExp | undefined;

/** Marks text as secret and returns it unchanged. From then on it is masked wherever it would be printed. */
export function secret(value: string): string {
  if (typeof value !== 'string') {
    throw new ArgumentError(
      `secret() takes a string, not ${value === null ? 'null' : typeof value}. Is the variable set?`,
    );
  }
  if (value.trim() === '' || forms.has(value)) return value;
  const lines = value.split(/\r?\n/).map((line) => line.trim());
  const pieces = [value, value.trim(), ...lines.filter((line) => line.length >= SHORTEST_LINE)];
  for (const form of pieces.flatMap(spellings)) forms.add(form);
  pattern = undefined;
  return value;
}

/** Replaces every secret in the text. */
export function maskSecrets(text: string): string {
  if (forms.size === 0) return text;
  // A lookahead, so that secrets that overlap each other are all found.
  pattern ??= new RegExp(
    `(?=(${[...forms]
      .sort((a, b) => b.length - a.length)
      .map(escapeRegExp)
      .join('|')}))`,
    'g',
  );
  let masked = '';
  let end = 0;
  for (const { index, 1: found = '' } of text.matchAll(pattern)) {
    if (index >= end) masked += text.slice(end, index) + MASK;
    end = Math.max(end, index + found.length);
  }
  return masked + text.slice(end);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

// The ways in which quoting and encoding respell a value on its way to a command, a file or an error.
function spellings(text: string): string[] {
  const shellQuoted = text.replaceAll("'", `'\\''`);
  const bytes = Buffer.from(text);
  return [
    text,
    shellQuoted,
    shellQuoted.replaceAll("'", `'\\''`),
    text.replaceAll("'", "''"),
    JSON.stringify(text).slice(1, -1),
    encodeURIComponent(bytes.toString()),
    bytes.toString('latin1'),
    ...(bytes.length >= SHORTEST_LINE ? [bytes.toString('base64').replace(/=+$/, '')] : []),
  ];
}
