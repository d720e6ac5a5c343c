import { type Configuration, DROP_IN, directivesOf, filesOf, MAIN } from './read.ts';
import { ADDS_UP, GLOBAL, keyOf, linesFor, parseLine, scopeOf, type Value } from './syntax.ts';

const HEADING = '# Set by fig-deploy. sshd takes the first value that it reads, so this file sorts early.\n';

/** The file that settings go in: a drop-in, if sshd reads that for every connection. */
export function ownFile(config: Configuration): string {
  return directivesOf(config).some((line) => !line.inBlock && filesOf(config, line).includes(DROP_IN)) ? DROP_IN : MAIN;
}

/** Writes a setting, and comments out each line that would win over it or add to it. */
export function withSetting(
  config: Configuration,
  match: string | undefined,
  name: string,
  value: Value,
): Configuration {
  const [own, key, lines] = [ownFile(config), keyOf(name), linesFor(name, value)];
  const scope = scopeOf(match ?? 'all');
  const texts = new Map(config.texts);
  const placed = lines.length > 0 ? place(texts.get(own) ?? HEADING, match, lines) : undefined;
  if (placed) texts.set(own, placed.text);
  const same = directivesOf({ ...config, texts }).filter((line) => line.key === key && line.scope === scope);
  const isOurs = ({ path, line }: (typeof same)[number]): boolean =>
    placed !== undefined && path === own && line >= placed.at && line < placed.at + lines.length;
  const first = same.findIndex(isOurs);
  // `Match all` is applied over what stands outside any block, wherever that is.
  const rivals = same.filter(
    (line, at) => !isOurs(line) && (!placed || at < first || ADDS_UP.test(key) || (scope === GLOBAL && line.inBlock)),
  );
  const inReverse = new Map(rivals.sort((a, b) => b.line - a.line).map((line) => [`${line.path}:${line.line}`, line]));
  for (const { path, line, text } of inReverse.values()) {
    const all = (texts.get(path) ?? '').split('\n');
    texts.set(path, all.toSpliced(line, 1, ...(path === DROP_IN ? [] : [`#${text}`])).join('\n'));
  }
  return { ...config, texts };
}

/** Puts lines in place of the setting's own in their section, or else at its end. `at` is where they then start. */
function place(text: string, match: string | undefined, lines: readonly string[]): { text: string; at: number } {
  const cr = text.includes('\r\n') ? '\r' : '';
  const all = text === '' ? [] : text.replace(/\n$/, '').split('\n');
  const parsed = all.map(parseLine);
  const blocks = parsed.flatMap((line, at) => (line?.key === 'match' ? at : []));
  const scope = scopeOf(match ?? 'all');
  const heading = scope === GLOBAL ? -1 : blocks.find((at) => scopeOf(parsed[at]?.value ?? '') === scope);
  const written = lines.map((line) => `${scope === GLOBAL ? '' : '\t'}${line}${cr}`);
  const splice = (at: number, count: number, ...before: string[]): { text: string; at: number } => ({
    text: `${all.toSpliced(at, count, ...before, ...written).join('\n')}\n`,
    at: at + before.length,
  });
  // Of two blocks that apply, the first wins. Ours keep their order, and come before anybody else's.
  if (heading === undefined)
    return splice(text.startsWith(HEADING) ? all.length : (blocks[0] ?? all.length), 0, `Match ${match}${cr}`);

  const end = blocks.find((at) => at > heading) ?? all.length;
  const wanted = lines.map(parseLine);
  const isSetting = (at: number): boolean => at > heading && at < end && parsed[at]?.key === wanted[0]?.key;
  const at = all.findIndex((_, index) => isSetting(index));
  if (at < 0) {
    const last = parsed.findLastIndex((line, index) => line && index >= heading && index < end);
    return splice(last < 0 ? end : last + 1, 0);
  }
  let count = 1;
  while (count < lines.length && isSetting(at + count)) count++;
  const holds = wanted.every((line, index) => index < count && parsed[at + index]?.value === line?.value);
  return holds ? { text, at } : splice(at, count);
}
