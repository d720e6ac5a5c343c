import { ArgumentError } from '../errors.ts';

export const MASK = '***';

// Shorter lines of a multi-line secret, such as `}`, would mask unrelated text.
const SHORTEST_LINE = 6;
// The tree holds only the starts of secrets, since a node for each character of a certificate bundle is too many.
const START = 12;
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&#34;',
  "'": '&#39;',
};

/** Secrets by their first characters, so that a search takes as long for thousands as for one. */
interface Tree {
  readonly next: Map<number, Tree>;
  forms?: Set<string>;
}

// Process-wide on purpose: a value that is secret in one run is secret in all.
const known = new Set<string>();
const root: Tree = { next: new Map() };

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
  for (const form of new Set([...pieces].flatMap(spellings))) add(form);
  return value;
}

/** Replaces every secret in the text. */
export function maskSecrets(text: string): string {
  if (known.size === 0) return text;
  let masked = '';
  let done = 0;
  for (const [start, end] of secretRanges(text)) {
    masked += text.slice(done, start) + MASK;
    done = end;
  }
  return masked + text.slice(done);
}

export function holdsSecret(text: string): boolean {
  return maskSecrets(text) !== text;
}

/** Where the text holds secrets, in order. Those that overlap count as one. */
export function secretRanges(text: string): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  for (let start = 0; known.size > 0 && start < text.length; start++) {
    const end = start + longestFormAt(text, start);
    if (end === start) continue;
    const last = ranges.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  }
  return ranges;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** For tests, whose secrets would otherwise mask each other's text. */
export function forgetSecrets(): void {
  known.clear();
  root.next.clear();
}

function add(form: string): void {
  let node = root;
  for (let at = 0; at < Math.min(START, form.length); at++) {
    const child = node.next.get(form.charCodeAt(at)) ?? { next: new Map() };
    node.next.set(form.charCodeAt(at), child);
    node = child;
  }
  node.forms = (node.forms ?? new Set<string>()).add(form);
}

function longestFormAt(text: string, index: number): number {
  let longest = 0;
  let at = index;
  for (let node = root.next.get(text.charCodeAt(at)); node; node = node.next.get(text.charCodeAt(++at))) {
    if (!node.forms) continue;
    for (const form of node.forms) if (form.length > longest && text.startsWith(form, index)) longest = form.length;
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
