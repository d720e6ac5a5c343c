import { isDeepStrictEqual } from 'node:util';
import { type Host, OperationError, type Plan } from '@fig-deploy/core';
import { type AptSource, facts, Lines, parseSourceLine } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';
import { emptyAsNull, MAIN_LIST, resolveClashes, sameSuite, supersedes } from './clashes.ts';

/** Adds a one-line source unless apt has it already, in any file or format. It replaces a line that it would clash with. */
export async function* addSourceLine(host: Host, line: string, wanted: AptSource, path = MAIN_LIST): Plan {
  const related = (await host.getFact(facts.apt.AptSources)).filter((source) => sameSuite(source, wanted));
  const alike = related.filter(({ options }) => isDeepStrictEqual(options, wanted.options));
  const [first] = alike;
  if (first && wanted.components.every((name) => alike.some(({ components }) => components.includes(name)))) {
    yield* resolveClashes(host, [wanted], first.file);
    return host.noop(`it is in ${first.file}`);
  }

  const old = related.find((source) => source.file.endsWith('.list') && supersedes(wanted, source));
  yield* resolveClashes(host, [wanted], old?.file ?? path, old);
  yield* editFile(host, { path: old?.file ?? path }, (text) => {
    const lines = new Lines(text ?? '');
    const at = lines.texts.findIndex((other) => supersedes(wanted, parseSourceLine(other)));
    lines.splice(at < 0 ? lines.texts.length : at, 1, [line]);
    return lines.toString();
  });
}

/** Takes a one-line source out of every file that has it, whatever its options, and drops a file that is left empty. */
export async function* removeSourceLine(host: Host, unwanted: AptSource): Plan {
  const found = (await host.getFact(facts.apt.AptSources)).filter((source) => supersedes(unwanted, source));
  if (found.length === 0) return host.noop('apt has no such source');
  const paths = new Set(found.map(({ file }) => file));
  const stanzas = [...paths].find((path) => path.endsWith('.sources'));
  if (stanzas)
    throw new OperationError(
      `The source is in the deb822 file ${stanzas}. Remove that by its \`filename\`, without \`src\`.`,
    );
  for (const path of paths) {
    yield* editFile(host, { path }, (text) => {
      const lines = new Lines(text ?? '');
      lines.remove((line) => supersedes(unwanted, parseSourceLine(line)));
      return emptyAsNull(lines, path);
    });
  }
}
