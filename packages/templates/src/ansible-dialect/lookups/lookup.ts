import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { TemplateError } from '../../template-error.ts';
import { takes } from '../../values/signature.ts';
import type { Keywords, Value } from '../../values/value.ts';
import type { Evaluator } from '../evaluator.ts';

export type Lookup = (terms: Value[], options: Keywords, evaluator: Evaluator) => Value[];

/** What was looked for is not there. `errors='ignore'` passes over this, and over nothing that we merely lack. */
export class NotFound extends TemplateError {}

/** A lookup with named options, as in `'default? skip?'`. Any other option is an error. */
export function lookup(
  names: string,
  run: (terms: Value[], evaluator: Evaluator, ...options: Value[]) => Value[],
): Lookup {
  return (terms, options, evaluator) =>
    takes<null>(names, (_, ...values) => run(terms, evaluator, ...values))(null, [], options) as Value[];
}

export function withHome(path: string): string {
  return path.replace(/^~(?=\/|$)/, homedir());
}

/** Looks in each role and in the playbook's folder: first in its `files` or `templates`, and then in itself. */
export function findFile(name: string, kind: 'files' | 'templates', { session }: Evaluator): string | undefined {
  const path = withHome(name);
  const places = isAbsolute(path)
    ? [path]
    : session.controller.folders().flatMap((folder) => [join(folder, kind, path), join(folder, path)]);
  return places.find((place) => existsSync(place));
}

export function requireFile(name: string, kind: 'files' | 'templates', evaluator: Evaluator): string {
  const path = findFile(name, kind, evaluator);
  if (path) return path;
  const folders = evaluator.session.controller.folders().join(', ');
  throw new NotFound(
    `There is no file ${name}${isAbsolute(withHome(name)) ? '' : ` in ${folders} or their ${kind}/`}.`,
  );
}
