import { ArgumentError } from '../../errors.ts';
import { didYouMean } from '../../text/suggest.ts';
import { isPlainObject, type OutputOf, type Shape } from './arg.ts';

/** Checks every key of `input` against the shape and fills in defaults. `also` are other names worth suggesting. */
export function checkArguments<S extends Shape>(
  owner: string,
  shape: S,
  input: unknown,
  also: readonly string[] = [],
): OutputOf<S> {
  const given = asArguments(owner, input);
  for (const key of Object.keys(given)) {
    if (Object.hasOwn(shape, key)) continue;
    const known = Object.keys(shape);
    const hint = didYouMean(key, [...known, ...also]) || (known.length ? ` It takes ${known.join(', ')}.` : '');
    throw new ArgumentError(`${owner}: unknown argument "${key}".${hint}`);
  }
  const checked: Record<string, unknown> = {};
  for (const key in shape) checked[key] = checkArgument(owner, shape, key, given[key]);
  return checked as OutputOf<S>;
}

export function checkArgument(owner: string, shape: Shape, key: string, value: unknown): unknown {
  const schema = shape[key];
  if (!schema) return value;
  if (value === undefined) {
    if (schema.required) throw new ArgumentError(`${owner}: "${key}" is required.`);
    if (schema.defaultValue === undefined) return undefined;
  }
  const result = schema.parse(value);
  if ('value' in result) return result.value;
  const stop = /[.?]$/.test(result.problem) ? '' : '.';
  throw new ArgumentError(`${owner}: "${key}${result.path}" ${result.problem}${stop}`);
}

export function asArguments(owner: string, input: unknown): Record<string, unknown> {
  if (input === undefined) return {};
  if (isPlainObject(input)) return input;
  throw new ArgumentError(`${owner} takes one object of named arguments: ${owner}({ ... }).`);
}
