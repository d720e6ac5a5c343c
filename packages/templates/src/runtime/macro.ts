import { didYouMean } from '@fig-deploy/core';
import { fail } from '../template-error.ts';
import { Dict } from '../values/dict.ts';
import { Tuple } from '../values/sequences.ts';
import { Undefined } from '../values/undefined.ts';
import { type Keywords, PyObject, type Value } from '../values/value.ts';

export interface MacroSignature {
  name: string;
  parameters: string[];
  /** Which of `caller`, `varargs` and `kwargs` the body uses. A macro accepts only those. */
  extras: string[];
}

export class Macro extends PyObject {
  readonly type = 'macro';
  readonly #signature: MacroSignature;
  readonly #run: (given: ReadonlyMap<string, Value>) => Value;

  constructor(signature: MacroSignature, run: (given: ReadonlyMap<string, Value>) => Value) {
    super();
    this.#signature = signature;
    this.#run = run;
  }

  override call(args: Value[], keywords: Keywords): Value {
    const { name, parameters, extras } = this.#signature;
    const given = new Map<string, Value>();
    const spare = new Map(keywords);
    for (const [index, parameter] of parameters.entries()) {
      const value = index < args.length ? args[index] : spare.get(parameter);
      if (index >= args.length) spare.delete(parameter);
      if (value !== undefined) given.set(parameter, value);
    }
    if (extras.includes('caller')) {
      given.set(
        'caller',
        spare.get('caller') ?? new Undefined(() => `"${name}" uses caller, so it needs a "call" tag.`),
      );
      spare.delete('caller');
    }
    const [unknown] = spare.keys();
    if (extras.includes('kwargs')) given.set('kwargs', Dict.of(spare));
    else if (unknown !== undefined) this.#refuse(unknown);
    if (extras.includes('varargs')) given.set('varargs', new Tuple(args.slice(parameters.length)));
    else if (args.length > parameters.length) fail(`Too many arguments for ${name}(${parameters.join(', ')}).`);
    return this.#run(given);
  }

  override repr(): string {
    return `<Macro '${this.#signature.name}'>`;
  }

  override attribute(attribute: string): Value | undefined {
    const { name, parameters, extras } = this.#signature;
    if (attribute === 'name') return name;
    if (attribute === 'arguments') return new Tuple(parameters);
    return /^(caller|catch_kwargs|catch_varargs)$/.test(attribute)
      ? extras.includes(attribute.replace('catch_', ''))
      : undefined;
  }

  #refuse(keyword: string): never {
    const { name, parameters } = this.#signature;
    if (parameters.includes(keyword)) fail(`The argument "${keyword}" is given twice.`);
    if (keyword === 'caller') fail(`"${name}" never uses caller(), so it cannot be used in a "call" tag.`);
    return fail(`"${name}" has no parameter "${keyword}".${didYouMean(keyword, parameters)}`);
  }
}
