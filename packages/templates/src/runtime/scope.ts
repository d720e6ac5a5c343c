import type { Value } from '../values/value.ts';
import type { Context } from './context.ts';

/** Marks a name that its scope will assign later. Until then it hides the data's variable of that name. */
const UNSET = Symbol('unset');

/** What the compiler knows of a scope's names. */
export interface Frame {
  /** Those that the scope starts without, whatever the data holds. */
  readonly unset: readonly string[];
  /** Those that it mentions and no outer scope does. Each is read from the data once for the scope. */
  readonly own: ReadonlySet<string>;
}

const NO_NAMES: Frame = { unset: [], own: new Set() };

/** The local names of a template, loop pass, macro call or block. Assignments never reach an outer scope. */
export class Scope {
  readonly context: Context;
  readonly #outer: Scope | undefined;
  readonly #locals = new Map<string, Value | typeof UNSET>();
  readonly #frame: Frame;
  #read?: Map<string, Value>;

  constructor(context: Context, frame: Frame, outer?: Scope) {
    this.context = context;
    this.#outer = outer;
    this.#frame = frame;
    for (const name of frame.unset) this.#locals.set(name, UNSET);
    context.render.dialect?.enter(frame, context);
  }

  inner(frame = NO_NAMES): Scope {
    return new Scope(this.context, frame, this);
  }

  get(name: string): Value | undefined {
    const value = this.#locals.get(name);
    if (value !== undefined) return value === UNSET ? undefined : value;
    const given = this.#read?.get(name) ?? (this.#outer ?? this.context).get(name);
    // Ansible copies a list or a dict at each read, and a template that appends to one must find it again.
    if (typeof given === 'object' && this.context.render.dialect && this.#frame.own.has(name)) {
      this.#read ??= new Map();
      this.#read.set(name, given);
    }
    return given;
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
