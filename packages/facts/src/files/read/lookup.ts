import { posix } from 'node:path';
import { type FactOutput, fact, type ShellCommand, sh } from '@fig-deploy/core';
import { encodeText } from '../byte-text.ts';
import type { FileEntry } from '../entry.ts';
import { byteWord, childPath, isUnderHome, namesIn, stepInto } from '../path.ts';
import { defineAbandoned, RESCUE_COPY, TEMPORARY_PREFIX } from '../temporary.ts';
import { chooseHasher, hashIfSized, parseChecksums, sha256Of } from './checksums.ts';
import { Sections, startSections } from './sections.ts';
import { explainFailures } from './stat-complaints.ts';
import { chooseStatFormat, parseEntries } from './stat-records.ts';

const LARGEST_BATCHED_CONTENT = 64 * 1024;

export interface LookupArgs {
  readonly path: string;
  /** Hash the file, unless it is large and not of this size. */
  readonly size?: number;
  readonly content?: boolean;
}

/** What one command saw. Its paths are physical: absolute, with no link among their directories. */
export interface Snapshot {
  readonly entries: ReadonlyMap<string, FileEntry | null | Error>;
  /** By entry id. */
  readonly sums: ReadonlyMap<string, string>;
  /** By entry id. Large files, and those that changed while they were read, are left out. */
  readonly contents: ReadonlyMap<string, Buffer>;
  /** What interrupted writes have left in the directories of the paths: temporary directories, and rescue copies. */
  readonly leftovers: ReadonlyMap<string, readonly string[]>;
  readonly umask: number;
}

export interface Sighting {
  /** The path that was asked for, made absolute. */
  readonly absolute: string;
  readonly snapshot: Snapshot;
}

type Base = '' | 'here' | 'home';

/** A path as the shell variable that it starts from, and the rest. */
type Spelling = `${Base}:${string}`;

/** Looks at any number of paths, and at every directory on the way to them, with one process of each kind. */
export const Lookup = fact<Sighting, LookupArgs>({
  name: 'files.Lookup',
  dependsOn: ({ path }) => [path],
  batch: { command, process },
});

// A path is followed from the root, so without these a relative one would take two more requests.
const ABOVE_BASES = sh`set -- /.
for path in "$here" "$home"; do while [ "\${path#/}" != "$path" ]; do set -- "$@" "$path"; path=\${path%/*}; done; done`;

function command(all: readonly LookupArgs[]): ShellCommand {
  const ways = all.map(({ path }) => wayTo(path));
  const words = (spellings: readonly Spelling[]): ShellCommand[] => [...new Set(spellings)].map(wordFor);
  const ends = (wanted: (args: LookupArgs) => unknown): ShellCommand[] =>
    words(ways.filter((_, at) => wanted(all[at] as LookupArgs)).flatMap((way) => way.slice(-1)));
  const hashed = ends(({ size }) => size !== undefined);
  const read = ends(({ content }) => content);
  const uses = (base: Base): boolean => ways.some((way) => way[0] === `${base}:`);
  return sh`${startSections()}
${chooseStatFormat()}
${defineAbandoned()}
${hashed.length > 0 ? chooseHasher('sha256') : []}
here= home=
${uses('here') ? sh`cd -P . || exit; here=$PWD` : []}
${uses('home') ? sh`home=\${HOME:?}; cd -P "$home" 2>/dev/null && home=$PWD` : []}
here=\${here%/} home=\${home%/}
field "$here" "$home" ''; umask
section; set --
${uses('here') || uses('home') ? ABOVE_BASES : []}
for path in ${words(ways.flatMap((way) => way.slice(1, -1)))}; do
  [ -L "$path" ] && cd -P "$path" 2>/dev/null || continue
  field "$path" "$PWD"; path=$PWD
  while [ "\${path#/}" ]; do set -- "$@" "$path"; path=\${path%/*}; done
done
cd /
section
for path in ${words(ways.flatMap((way) => way.slice(-2, -1)))}; do
  for left in "\${path%/.}"/${TEMPORARY_PREFIX}*; do
    abandoned "$left" || continue
    if [ -f "$left"/${RESCUE_COPY} ]; then field "$path" "$left"/${RESCUE_COPY}; else field "$path" "$left"; fi
  done
done
section; stat "$format" ${words(ways.flat())} "$@"; exec 2>/dev/null
section; ${ifAnyFile(hashed, sh`find "$@" -prune ${hashIfSized(all.map(({ size }) => size ?? 0))}`)}
section; ${ifAnyFile(read, sh`head -c ${LARGEST_BATCHED_CONTENT} "$@" /dev/null`)}
section`;
}

/** Runs a command with those of the paths that are regular files as `"$@"`. Where none is, no process starts. */
function ifAnyFile(paths: readonly ShellCommand[], command: ShellCommand): ShellCommand {
  if (paths.length === 0) return sh`:`;
  return sh`set --; for path in ${paths}; do [ ! -f "$path" ] || [ -L "$path" ] || set -- "$@" "$path"; done
[ $# = 0 ] || ${command}`;
}

function process({ stdout, stderr }: FactOutput, all: readonly LookupArgs[]): Sighting[] {
  const sections = new Sections(stdout);
  const [here, home, umask] = sections.records(3)[0] as [string, string, string];
  if (!/^[0-7]+\n$/.test(umask)) throw new Error(`umask printed ${JSON.stringify(umask)}`);
  const nameOf = (spelling: Spelling): string => {
    const [base, rest] = split(spelling);
    return (base && (base === 'here' ? here : home)) + (rest || '/.');
  };
  const linked = new Map(sections.records(2) as [string, string][]);
  const left = sections.records(2) as [string, string][];
  const described = parseEntries(sections);
  const seen = new Map([...described].filter((pair): pair is [string, FileEntry] => !(pair[1] instanceof Error)));
  const namedSums = parseChecksums(sections.text());
  const bytes = sections.bytes();

  const ways = all.map(({ path }) => wayTo(path));
  const whyNot = explainFailures(stderr);
  const entries = new Map<string, FileEntry | null | Error>();
  const physical = new Map<string, string>();
  for (const way of ways) {
    let directory: string | undefined;
    for (const name of way.map(nameOf)) {
      // Most directories are on the way to many paths.
      if (physical.has(name)) {
        directory = physical.get(name);
        continue;
      }
      const path: string = directory ? stepInto(directory, name.slice(name.lastIndexOf('/') + 1)) : posix.resolve(name);
      const entry = seen.get(name);
      entries.set(path, described.get(name) ?? whyNot(name));
      directory = entry?.type === 'directory' ? path : linked.get(name);
      if (!directory) break;
      physical.set(name, directory);
    }
  }
  // A home that could not be entered is not known to be physical.
  const bases = [here, home].filter((base) => seen.has(`${base}/.`));
  if (seen.has('/.')) entries.set('/', seen.get('/.') as FileEntry);
  for (let path of [...linked.values(), ...bases]) {
    for (; seen.has(path) && path !== '/'; path = posix.dirname(path)) entries.set(path, seen.get(path) as FileEntry);
  }

  const leftovers = new Map<string, string[]>();
  for (const [name, path] of left) {
    const directory = physical.get(name) ?? name;
    const tail = path.slice(path.lastIndexOf(`/${TEMPORARY_PREFIX}`) + 1);
    leftovers.set(directory, [...(leftovers.get(directory) ?? []), childPath(directory, tail)]);
  }
  const sums = new Map<string, string>();
  for (const [name, sum] of namedSums) if (seen.has(name)) sums.set((seen.get(name) as FileEntry).id, sum);
  const ends = ways.map((way) => way.at(-1) as Spelling);
  const read = [...new Set(ends.filter((_, at) => all[at]?.content))].map(nameOf);
  const contents = cutUp(bytes, read, seen);
  for (const [id, content] of contents) if (!sums.has(id)) sums.set(id, sha256Of(content));
  const snapshot = { entries, sums, contents, leftovers, umask: Number.parseInt(umask, 8) };
  return ends.map((end) => ({ absolute: nameOf(end), snapshot }));
}

/** The base, each directory on the way, and the path itself. */
function wayTo(path: string): Spelling[] {
  const base: Base = path.startsWith('/') ? '' : isUnderHome(path) ? 'home' : 'here';
  const way: Spelling[] = [`${base}:`];
  for (const name of namesIn(base === 'home' ? path.slice(1) : path)) way.push(`${way.at(-1) as Spelling}/${name}`);
  return way;
}

function split(spelling: Spelling): [Base, string] {
  const colon = spelling.indexOf(':');
  return [spelling.slice(0, colon) as Base, spelling.slice(colon + 1)];
}

function wordFor(spelling: Spelling): ShellCommand {
  const [base, rest] = split(spelling);
  const word = byteWord(rest || '/.');
  return base ? sh.raw(`"$${base}"${word.script}`) : word;
}

// One `head` printed all the files, each under a heading. If a file imitates a heading or cannot be read, the count is
// off, and each file is read by a command of its own.
function cutUp(bytes: Buffer, names: string[], seen: ReadonlyMap<string, FileEntry>): Map<string, Buffer> {
  const files = names.filter((name) => seen.get(name)?.type === 'file');
  const parts = `\n${bytes.toString('latin1')}`.split('\n==> ').slice(1, -1);
  const contents = new Map<string, Buffer>();
  if (parts.length !== files.length) return contents;
  for (const [at, name] of files.entries()) {
    const { id, size } = seen.get(name) as FileEntry;
    const [part, heading] = [Buffer.from(parts[at] ?? '', 'latin1'), encodeText(`${name} <==\n`)];
    const content = part.subarray(heading.length);
    if (content.length === size && heading.equals(part.subarray(0, heading.length))) contents.set(id, content);
  }
  return contents;
}
