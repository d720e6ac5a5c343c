import { didYouMean } from '@fig-deploy/core';
import { fail } from '../template-error.ts';
import { type Keywords, PyObject, type Value } from './value.ts';

/** A filter, test or method: a function of the value before the `|`, `is` or `.`, and of a call's arguments. */
export type Native<Self = Value> = (self: Self, args: Value[], keywords: Keywords) => Value;

/**
 * Gives a function Python's calling rules. `parameters` names them, as in `'old new count?'`: `?` marks an optional
 * one, which the function must give a default, and a final `/` forbids keywords.
 */
export function takes<Self = Value>(parameters: string, run: (self: Self, ...args: Value[]) => Value): Native<Self> {
  const words = parameters.split(' ').filter((word) => word !== '' && word !== '/');
  const names = words.map((word) => word.replace('?', ''));
  const required = words.filter((word) => !word.endsWith('?'));
  const byKeyword = parameters.endsWith('/') ? [] : names;
  return (self, args, keywords) => {
    if (args.length > names.length) fail(`Too many arguments: expected (${words.join(', ')}), got ${args.length}.`);
    const bound = keywords.size === 0 ? args : [...args];
    for (const [name, value] of keywords) {
      const index = byKeyword.indexOf(name);
      if (index < 0) fail(`Unknown keyword argument "${name}".${didYouMean(name, byKeyword)}`);
      if (index < args.length) fail(`The argument "${name}" is given twice.`);
      bound[index] = value;
    }
    const missing = required.find((_, index) => bound[index] === undefined);
    return missing ? fail(`The argument "${missing}" is missing.`) : run(self, ...bound);
  };
}

/** A table that a template's names index, with nothing inherited from Object. */
export function table<T>(...groups: Record<string, T>[]): ReadonlyMap<string, T> {
  return new Map(groups.flatMap((group) => Object.entries(group)));
}

export class Callable extends PyObject {
  readonly type = 'function';
  readonly #name: string;
  readonly #run: (args: Value[], keywords: Keywords) => Value;

  constructor(name: string, run: (args: Value[], keywords: Keywords) => Value) {
    super();
    this.#name = name;
    this.#run = run;
  }

  static of(name: string, parameters: string, run: (...args: Value[]) => Value): Callable {
    const native = takes<null>(parameters, (_, ...args) => run(...args));
    return new Callable(name, (args, keywords) => native(null, args, keywords));
  }

  override call(args: Value[], keywords: Keywords): Value {
    return this.#run(args, keywords);
  }

  override describe(): string {
    return `function (write ${this.#name}() to call it, or ['${this.#name}'] for a key of that name)`;
  }

  override repr(): string {
    return fail(`A value of type ${this.describe()} cannot be printed.`);
  }
}
