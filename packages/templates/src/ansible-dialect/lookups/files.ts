import { isAbsolute, join } from 'node:path';
import { fail } from '../../template-error.ts';
import { strip } from '../../text/characters.ts';
import { asDict, Dict } from '../../values/dict.ts';
import { asText } from '../../values/markup.ts';
import { itemsOf } from '../../values/sequences.ts';
import { type Keywords, truthy, type Value } from '../../values/value.ts';
import type { Evaluator } from '../evaluator.ts';
import { templateVariables } from '../template-variables.ts';
import type { Variable } from '../variables.ts';
import { findFile, type Lookup, lookup, NotFound, requireFile } from './lookup.ts';

/** The lookups that read the controller's files. */
export const FILE_LOOKUPS: Record<string, Lookup> = {
  file: lookup('lstrip? rstrip?', (terms, evaluator, left = false, right = true) =>
    terms.map((term) => {
      const text = evaluator.session.controller.read(requireFile(asText(term), 'files', evaluator));
      const started = truthy(left) ? strip(text, 'start') : text;
      return truthy(right) ? strip(started, 'end') : started;
    }),
  ),
  template: lookup('convert_data? template_vars?', (terms, evaluator, converts = true, more = new Dict()) =>
    terms.map((term) => template(asText(term), evaluator, truthy(converts), asDict(more))),
  ),
  first_found: (terms, options, evaluator) => {
    const { names, skip } = searchOf(terms, options);
    for (const name of names) {
      const path = findFile(name, 'files', evaluator);
      if (path) return [path];
    }
    if (skip) return [];
    throw new NotFound(`first_found found none of ${names.join(', ')}.`);
  },
};

function template(src: string, evaluator: Evaluator, converts: boolean, more: Dict): Value {
  const { controller, verbatim } = evaluator.session;
  const file = requireFile(src, 'templates', evaluator);
  const source = controller.read(file);
  const variables = new Map<string, Variable>(
    templateVariables(controller, evaluator.variables, file, { src, dest: null }),
  );
  for (const [name, made] of more.entries()) variables.set(asText(name), { made });
  const result = /\{[{%#]/.test(source)
    ? evaluator.with(variables).render(source, file, { converts, isLookup: true })
    : source;
  if (!converts) verbatim.add(asText(result));
  return result;
}

function searchOf(terms: readonly Value[], options: Keywords): { names: string[]; skip: boolean } {
  const flat = (value: Value): Value[] => itemsOf(value)?.flatMap(flat) ?? [value];
  const words = (value: Value | undefined, separators: RegExp): string[] =>
    flat(value ?? []).flatMap((item) => asText(item).split(separators));
  const all = flat([...terms]);
  const [first] = all;
  // Ansible 2.14 drops some of the names in any other mixture.
  const settings = first instanceof Dict && all.length === 1 ? first : Dict.of(options);
  const unknown = settings.names().find((name) => !['files', 'paths', 'skip'].includes(name));
  if (unknown) fail(`first_found has no option "${unknown}".`);
  const [files, paths] = [words(settings.get('files'), /[,;]/), words(settings.get('paths'), /[,:;]/)];
  const skip = truthy(settings.get('skip') ?? false);
  if (paths.length > 0)
    return { names: paths.flatMap((path) => files.map((file) => (isAbsolute(file) ? file : join(path, file)))), skip };
  return { names: files.length > 0 ? files : all.map(asText), skip };
}
