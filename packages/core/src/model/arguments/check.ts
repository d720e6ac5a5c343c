import { ArgumentError } from '../../errors.ts';
import { didYouMean } from '../../text/suggest.ts';
import { isPlainObject, type OutputOf, type Shape } from './arg.ts';
import { foreignHint } from './foreign-names.ts';

/** Checks every key of `input` against the shape and fills in defaults. `also` are other names worth suggesting. */
export function checkArguments<S extends Shape>(
  owner: string,
  shape: S,
  input: unknown,
  also: readonly string[] = [],
): OutputOf<S> {
  const given = asArguments(owner, input);
  const problems = Object.keys(given).flatMap((key) => (Object.hasOwn(shape, key) ? [] : unknown(key, shape, also)));
  const checked: Record<string, unknown> = {};
  for (const key in shape) {
    const found = read(shape, key, given[key]);
    if ('value' in found) checked[key] = found.value;
    // An unknown argument is most likely the missing one, misspelt.
    else if (given[key] !== undefined || !problems.some((text) => text.includes(`"${key}"`)))
      problems.push(found.problem);
  }
  if (problems.length > 0) throw new ArgumentError(problems.map((text) => `${owner}: ${text}`).join('\n'));
  return checked as OutputOf<S>;
}

function unknown(key: string, shape: Shape, also: readonly string[]): string {
  const own = Object.keys(shape);
  const known = [...own, ...also];
  const listing = own.length > 0 ? ` It takes ${own.join(', ')}.` : '';
  const variable = own.includes('jinjaEnvKwargs') ? ' A variable for the template goes in `data: { ... }`.' : '';
  return `unknown argument "${key}".${(foreignHint(key, known) ?? (didYouMean(key, known) || listing)) + variable}`;
}

export function checkArgument(owner: string, shape: Shape, key: string, value: unknown): unknown {
  const found = read(shape, key, value);
  if ('value' in found) return found.value;
  throw new ArgumentError(`${owner}: ${found.problem}`);
}

function read(shape: Shape, key: string, value: unknown): { value: unknown } | { problem: string } {
  const schema = shape[key];
  if (!schema) return { value };
  if (value === undefined) {
    if (schema.required) return { problem: `"${key}" is required.` };
    if (schema.defaultValue === undefined) return { value };
  }
  const result = schema.parse(value);
  if ('value' in result) return result;
  return { problem: `"${key}${result.path}" ${result.problem}${/[.?]$/.test(result.problem) ? '' : '.'}` };
}

export function asArguments(owner: string, input: unknown): Record<string, unknown> {
  if (input === undefined) return {};
  if (isPlainObject(input)) return input;
  throw new ArgumentError(`${owner} takes one object of named arguments: ${owner}({ ... }).`);
}
