import { isDeepStrictEqual } from 'node:util';
import { type Host, OperationError, type Plan } from '@fig-deploy/core';
import { type AptSource, facts, Lines, parseSourceLine, withoutCredentials } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';

export const MAIN_LIST = '/etc/apt/sources.list';

/** Options that belong to a repository's suite as a whole. If two sources disagree on one, apt refuses to do anything. */
const SHARED = [
  'signed-by',
  'trusted',
  'allow-insecure',
  'allow-weak',
  'allow-downgrade-to-insecure',
  'check-valid-until',
  'valid-until-min',
  'valid-until-max',
  'check-date',
  'date-max-future',
  'inrelease-path',
];

/**
 * Makes way for sources that are about to be written to `path`, perhaps over `replaced`. A one-line source that disagrees with them is removed if
 * they stand in for it, and otherwise given their options. A deb822 file may say much else, so it is never edited.
 */
export async function* resolveClashes(
  host: Host,
  wanted: readonly AptSource[],
  path: string,
  replaced?: AptSource,
): Plan {
  const others = (await host.getFact(facts.apt.AptSources)).filter(
    ({ file }) => file !== path || file.endsWith('.list'),
  );
  const rivalOf = (source: AptSource, file: string): AptSource | undefined =>
    isDeepStrictEqual({ ...source, file }, replaced)
      ? undefined
      : wanted.find((own) => sameRelease(own, source) && disagreement(own, path, source, file));
  const clashing = others.filter((source) => rivalOf(source, source.file));

  for (const source of clashing.filter(({ file }) => file.endsWith('.sources'))) {
    const option = disagreement(rivalOf(source, source.file) as AptSource, path, source, source.file);
    throw new OperationError(
      `${source.file} has ${withoutCredentials(source.url)} ${source.distribution} with another ${option}, and apt ` +
        'does not work with both. Change or remove that file first, or use its name as `filename`.',
    );
  }
  for (const file of new Set(clashing.map((source) => source.file))) {
    yield* editFile(host, { path: file }, (text) => {
      const lines = new Lines(text ?? '');
      for (let at = lines.texts.length - 1; at >= 0; at--) {
        const line = lines.texts[at] as string;
        const source = parseSourceLine(line);
        const rival = source && rivalOf(source, file);
        if (!rival) continue;
        const covered = wanted.some((own) => supersedes(own, source));
        lines.splice(at, 1, covered ? [] : [withOptionsOf(rival, source, line, file)]);
      }
      return emptyAsNull(lines, file);
    });
  }
}

export function emptyAsNull(lines: Lines, file: string): string | null {
  const text = lines.toString();
  return text.trim() === '' && file !== MAIN_LIST ? null : text;
}

export function sameSuite(a: AptSource, b: AptSource): boolean {
  const [here, there] = [a, b].map(
    ({ type, url, distribution }) => `${type} ${url.replace(/\/+$/, '')} ${distribution}`,
  );
  return here === there && (!a.options.arch || !b.options.arch || a.options.arch === b.options.arch);
}

export function supersedes(wanted: AptSource, other: AptSource | undefined): boolean {
  return !!other && sameSuite(wanted, other) && other.components.every((name) => wanted.components.includes(name));
}

// To apt, the type, the scheme and a login make no difference here.
function sameRelease(a: AptSource, b: AptSource): boolean {
  const place = ({ url, distribution }: AptSource): string =>
    `${withoutCredentials(url).replace(/^[\w+-]+:\/*|\/+$/g, '')} ${distribution}`;
  return place(a) === place(b);
}

// apt reads the files in the order of their names, and lets a later source set the key that an earlier one left open.
function disagreement(own: AptSource, ownFile: string, other: AptSource, otherFile: string): string | undefined {
  const first = otherFile <= ownFile ? other : own;
  return SHARED.find((option) => {
    if (option === 'signed-by' && first.options[option] === undefined) return false;
    return normalised(own.options[option], option) !== normalised(other.options[option], option);
  });
}

function normalised(value: string | undefined, option: string): string | undefined {
  if (value === undefined) return option.startsWith('allow-') ? 'no' : undefined;
  return value.replace(/^(yes|true|on|with|enable|1)$/i, 'yes').replace(/^(no|false|off|without|disable|0)$/i, 'no');
}

function withOptionsOf(rival: AptSource, source: AptSource, line: string, file: string): string {
  if (rival.options['signed-by']?.includes('BEGIN,PGP'))
    throw new OperationError(
      `${file} has the same repository with another key, and a line cannot hold this one. Remove it first: ${withoutCredentials(line)}`,
    );
  const options = [
    ...Object.entries(source.options).filter(([name]) => !SHARED.includes(name)),
    ...Object.entries(rival.options).filter(([name]) => SHARED.includes(name)),
  ].map((pair) => pair.join('='));
  const brackets = options.length > 0 ? `[${options.join(' ')}] ` : '';
  return line.replace(/^(\s*\S+\s+)(\[[^\]]*\]\s*)?/, (_, type: string) => type + brackets);
}
