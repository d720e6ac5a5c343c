import { type Arg, UsageError } from '@fig-deploy/core';

/** One option. The parser, the help and shell completion all work from these. */
export interface Flag<T = unknown> {
  readonly description: string;
  readonly short?: string;
  /** The word that stands for its value in the help. Without one, it takes no value. */
  readonly value?: string;
  /** `given` has an entry for each time that it was used. */
  read(given: readonly string[], name: string): T;
}

type Schema<T> = Pick<Arg<unknown, T>, 'parse' | 'fromText'>;

export type FlagTable = Readonly<Record<string, Flag>>;
export type FlagValues<T extends FlagTable> = { readonly [K in keyof T]: ReturnType<T[K]['read']> };

export function toggle(description: string, short?: string): Flag<boolean> {
  return { description, short, read: (given) => given.length > 0 };
}

export function counter(description: string, short: string): Flag<number> {
  return { description, short, read: (given) => given.length };
}

export function single<T>(value: string, description: string, schema: Schema<T>): Flag<T | undefined> {
  return {
    description,
    value,
    read([text, again], name) {
      if (again !== undefined) throw new UsageError(`--${name} can be given only once.`);
      return text === undefined ? undefined : fromText(schema, text, `--${name}`);
    },
  };
}

export function several<T>(value: string, description: string, schema: Schema<T>): Flag<T[]> {
  return { description, value, read: (given, name) => given.map((text) => fromText(schema, text, `--${name}`)) };
}

export function fromText<T>(schema: Schema<T>, text: string, subject: string): T {
  const result = schema.parse(schema.fromText(text));
  if ('value' in result) return result.value;
  throw new UsageError(`${subject} ${result.problem}.`);
}
