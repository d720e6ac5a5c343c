import { ArgumentError } from '../errors.ts';

export const MASK = '***';

// Shorter lines of a multi-line secret, such as `}`, would mask unrelated text.
const SHORTEST_LINE = 6;
// The pattern holds only the starts of secrets, since a whole certificate bundle is more than it can take.
const START = 12;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&#34;',
  "'": '&#39;',
};

// Process-wide on purpose: a value that is secret in one run is secret in all.
const known = new Set<string>();
const formsByStart = new Map<string, Set<string>>();
let pattern: RegExp | undefined;

/** Marks text as secret and returns it unchanged. From then on it is masked wherever it would be printed. */
export function secret(value: string): string {
  if (typeof value !== 'string') {
    throw new ArgumentError(
      `secret() takes a string, not ${value === null ? 'null' : typeof value}. Is the variable set?`,
    );
  }
  if (value.trim() === '' || known.has(value)) return value;
  known.add(value);
  const lines = value.split(/\r?\n/).map((line) => line.trim());
  const pieces = new Set([value, value.trim(), ...lines.filter((line) => line.length >= SHORTEST_LINE)]);
  for (const form of [...pieces].flatMap(spellings)) {
    const start = form.slice(0, START);
    formsByStart.set(start, (formsByStart.get(start) ?? new Set<string>()).add(form));
  }
  pattern = undefined;
  return value;
}

/** Replaces every secret in the text. */
export function maskSecrets(text: string): string {
  if (known.size === 0) return text;
  pattern ??= new RegExp([...formsByStart.keys()].sort().map(escapeRegExp).join('|'), 'g');
  let masked = '';
  let end = 0;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const { index } = found;
    // One step on, so that secrets that overlap each other are all found.
    pattern.lastIndex = index + 1;
    const length = longestFormAt(text, index);
    if (length === 0) continue;
    if (index >= end) masked += text.slice(end, index) + MASK;
    end = Math.max(end, index + length);
  }
  return masked + text.slice(end);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function longestFormAt(text: string, index: number): number {
  let longest = 0;
  for (let length = 1; length <= START; length++) {
    for (const form of formsByStart.get(text.slice(index, index + length)) ?? []) {
      if (form.length > longest && text.startsWith(form, index)) longest = form.length;
    }
  }
  return longest;
}

// The ways in which quoting and encoding respell a value on its way to a command, a file or an error.
function spellings(text: string): string[] {
  const shellQuoted = text.replaceAll("'", `'\\''`);
  const json = JSON.stringify(text).slice(1, -1);
  const literal = json.replaceAll('\\"', '"');
  const bytes = Buffer.from(text);
  const url = encodeURIComponent(bytes.toString());
  const strictUrl = url.replace(/[!'()*]/g, (character) => `%${hexOf(character).toUpperCase()}`);
  const escaped = (characters: RegExp): string =>
    json.replace(characters, (each) => `\\u${hexOf(each).padStart(4, '0')}`);
  return [
    text,
    shellQuoted,
    shellQuoted.replaceAll("'", `'\\''`),
    text.replaceAll("'", "''"),
    json,
    // Python's JSON, and Jinja's tojson.
    escaped(/[^ -~]/g),
    escaped(/[^ -~]|[<>&']/g),
    // console.log and Python, in either kind of quote.
    literal,
    literal.replaceAll("'", "\\'"),
    url,
    strictUrl,
    strictUrl.replaceAll('%2F', '/'),
    text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character),
    bytes.toString('latin1'),
    ...(bytes.length >= SHORTEST_LINE ? [bytes.toString('base64').replace(/=+$/, '')] : []),
  ];
}

function hexOf(character: string): string {
  return character.charCodeAt(0).toString(16);
}
