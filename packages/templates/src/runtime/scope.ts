import type { Value } from '../values/value.ts';
import type { Context } from './context.ts';

/** Marks a name that its scope will assign later. Until then it hides the data's variable of that name. */
const UNSET = Symbol('unset');

/** The local names of a template, loop pass, macro call or block. Assignments never reach an outer scope. */
export class Scope {
  readonly context: Context;
  readonly #outer: Scope | undefined;
  readonly #locals = new Map<string, Value | typeof UNSET>();

  constructor(context: Context, unset: readonly string[], outer?: Scope) {
    this.context = context;
    this.#outer = outer;
    for (const name of unset) this.#locals.set(name, UNSET);
  }

  inner(unset: readonly string[]): Scope {
    return new Scope(this.context, unset, this);
  }

  get(name: string): Value | undefined {
    const value = this.#locals.get(name);
    if (value !== undefined) return value === UNSET ? undefined : value;
    return (this.#outer ?? this.context).get(name);
  }

  set(name: string, value: Value): void {
    this.#locals.set(name, value);
  }

  /** Everything that templates have assigned and that is visible here, for an include or an import. */
  snapshot(): Map<string, Value> {
    const visible = (this.#outer ?? this.context).snapshot();
    for (const [name, value] of this.#locals) if (value !== UNSET) visible.set(name, value);
    return visible;
  }
}
