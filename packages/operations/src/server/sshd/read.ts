import { posix } from 'node:path';
import { fnmatch, type Host, OperationError } from '@fig-deploy/core';
import { decodeText, type Inspection, Tree } from '@fig-deploy/facts';
import { readAhead } from '../../files/write/edit-file.ts';
import { GLOBAL, parseLine, scopeOf, wordsOf } from './syntax.ts';

export const FOLDER = '/etc/ssh';
export const MAIN = `${FOLDER}/sshd_config`;
export const DROP_IN = `${FOLDER}/sshd_config.d/00-fig-deploy.conf`;

const DEEPEST = 16;

/** sshd_config and all that it includes. */
export interface Configuration {
  readonly found: ReadonlyMap<string, Inspection>;
  /** The files that each word of an `Include` leads to. `DROP_IN` is among them even before it exists. */
  readonly included: ReadonlyMap<string, readonly string[]>;
  readonly texts: ReadonlyMap<string, string>;
}

export interface Directive {
  readonly path: string;
  /** Counted from 0. */
  readonly line: number;
  readonly text: string;
  readonly key: string;
  readonly value: string;
  readonly scope: string;
  /** It is under a `Match`, which may be `Match all`. */
  readonly inBlock: boolean;
}

export async function readConfiguration(host: Host): Promise<Configuration> {
  const found = new Map<string, Inspection>();
  const included = new Map<string, string[]>();
  const texts = new Map<string, string>();
  const asked = new Set<string>();
  async function read(path: string): Promise<void> {
    if (asked.has(path)) return;
    asked.add(path);
    const file = await readAhead(host, path);
    found.set(path, file);
    if (!file.content) return;
    texts.set(path, decodeText(file.content));
    const includes = (texts.get(path) ?? '').split('\n').map(parseLine);
    const words = includes.flatMap((line) => (line?.key === 'include' ? wordsOf(line.value) : []));
    await Promise.all(
      words.map(async (word) => {
        const paths = await expand(host, word);
        included.set(word, paths);
        await Promise.all(paths.map(read));
      }),
    );
  }
  // The usual listing and drop-in travel with the first read.
  await Promise.all([read(MAIN), read(DROP_IN), host.getFact(Tree, { path: posix.dirname(DROP_IN), maxdepth: 1 })]);
  if (!texts.has(MAIN)) throw new OperationError(`There is no ${MAIN}. Install OpenSSH's server first.`);
  return { found, included, texts };
}

/** The lines in the order in which sshd reads them. An `Include` is followed by those of its files. */
export function directivesOf(config: Configuration, path = MAIN, outer?: Directive, depth = 0): Directive[] {
  if (depth > DEEPEST) throw new OperationError(`The Include lines of ${path} go round in a circle.`);
  let scope = outer?.scope ?? GLOBAL;
  let inBlock = outer?.inBlock ?? false;
  return (config.texts.get(path) ?? '').split('\n').flatMap((text, line) => {
    const parsed = parseLine(text);
    if (!parsed) return [];
    if (parsed.key === 'match') {
      scope = [outer?.scope, scopeOf(parsed.value)].filter(Boolean).join(' ');
      inBlock = true;
    }
    const directive = { ...parsed, path, line, text, scope, inBlock };
    return [
      directive,
      ...filesOf(config, directive).flatMap((file) => directivesOf(config, file, directive, depth + 1)),
    ];
  });
}

export function filesOf({ included }: Configuration, { key, value }: Directive): string[] {
  return key === 'include' ? wordsOf(value).flatMap((word) => included.get(word) ?? []) : [];
}

async function expand(host: Host, word: string): Promise<string[]> {
  const pattern = posix.resolve(FOLDER, word);
  const [folder, name] = [posix.dirname(pattern), posix.basename(pattern)];
  if (/[*?[]/.test(folder))
    throw new OperationError(
      `sshd's configuration includes ${word}. A wildcard in a folder's name cannot be followed.`,
    );
  if (!/[*?[]/.test(name)) return [pattern];
  const names = new Set((await host.getFact(Tree, { path: folder, maxdepth: 1 })).keys());
  if (folder === posix.dirname(DROP_IN)) names.add(posix.basename(DROP_IN));
  const matches = fnmatch(name);
  const visible = [...names].filter((each) => matches(each) && (name.startsWith('.') || !each.startsWith('.')));
  return visible.sort().map((each) => `${folder}/${each}`);
}
