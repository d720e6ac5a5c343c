import { didYouMean, type SourceLocation, toError } from '@fig-deploy/core';
import { ANSIBLE_FILTERS, ANSIBLE_TESTS } from '../ansible/index.ts';
import type { JinjaOptions, TemplateFunction } from '../options.ts';
import { runBuiltIn } from '../runtime/built-in.ts';
import type { Dialect } from '../runtime/dialect.ts';
import { fail, isExcess, TemplateError } from '../template-error.ts';
import type { Bridge } from '../values/bridge.ts';
import { table } from '../values/signature.ts';
import type { Keywords, Value } from '../values/value.ts';
import type { Applier, Filter, Filters, Kind } from './filter.ts';
import { GENERAL_FILTERS } from './general.ts';
import { HTML_FILTERS } from './html.ts';
import { NUMBER_FILTERS } from './numbers.ts';
import { ORDERING_FILTERS } from './ordering.ts';
import { SELECTING_FILTERS } from './selecting.ts';
import { SEQUENCE_FILTERS } from './sequences.ts';
import { TESTS } from './tests.ts';
import { TEXT_FILTERS } from './text.ts';

export const BUILT_IN: Record<Kind, ReadonlyMap<string, Filter>> = {
  filter: builtIns(
    GENERAL_FILTERS,
    TEXT_FILTERS,
    HTML_FILTERS,
    NUMBER_FILTERS,
    SEQUENCE_FILTERS,
    ORDERING_FILTERS,
    SELECTING_FILTERS,
    ANSIBLE_FILTERS,
  ),
  test: builtIns(TESTS, ANSIBLE_TESTS),
};

export const FILTER_NAMES = [...BUILT_IN.filter.keys()];

/** The filters and tests of one render. A custom one replaces a built-in one of the same name. */
export class Library implements Applier {
  readonly newline: string;
  readonly #custom: Record<Kind, Record<string, TemplateFunction> | undefined>;
  readonly #bridge: Bridge;
  readonly #dialect: Dialect | undefined;

  constructor({ filters, tests, newlineSequence = '\n' }: JinjaOptions, bridge: Bridge, dialect?: Dialect) {
    this.#dialect = dialect;
    this.newline = newlineSequence === 'keep' ? '\n' : newlineSequence;
    this.#custom = { filter: filters, test: tests };
    this.#bridge = bridge;
  }

  has(kind: Kind, name: string): boolean {
    return this.#find(kind, name) !== undefined;
  }

  require(kind: Kind, name: string, location?: SourceLocation): Filter {
    const found = this.#find(kind, name);
    if (found) return found;
    const names = [...(this.#dialect?.library ?? BUILT_IN)[kind].keys(), ...Object.keys(this.#custom[kind] ?? {})];
    return fail(`There is no ${kind} named "${name}".${didYouMean(name, names)}`, location);
  }

  apply(kind: Kind, name: string, value: Value, args: Value[], keywords: Keywords, location?: SourceLocation): Value {
    const run = this.require(kind, name, location);
    try {
      const made = run(value, args, keywords, this);
      return this.#dialect && kind === 'filter' ? this.#dialect.filtered(name, made) : made;
    } catch (cause) {
      if (isExcess(cause) || (cause instanceof TemplateError && cause.location)) throw cause;
      throw new TemplateError(`The ${kind} "${name}" failed: ${toError(cause).message}`, { cause, location });
    }
  }

  #find(kind: Kind, name: string): Filter | undefined {
    const custom = this.#custom[kind];
    const run = custom && Object.hasOwn(custom, name) ? custom[name] : undefined;
    if (run) return (value, args, keywords) => this.#bridge.invoke(name, run, [value, ...args], keywords);
    return (this.#dialect?.library ?? BUILT_IN)[kind].get(name.replace('ansible.builtin.', ''));
  }
}

/** Holds filters or tests to the render's limits, and keeps secret what they make of a secret. */
export function builtIns(...groups: Filters[]): ReadonlyMap<string, Filter> {
  const guard =
    (run: Filter): Filter =>
    (value, args, keywords, library) =>
      runBuiltIn([value, ...args, ...keywords.values()], () => run(value, args, keywords, library));
  return new Map([...table(...groups)].map(([name, run]) => [name, guard(run)]));
}
