import { type Data, isPlainObject, toError } from '@fig-deploy/core';
import type { Variables } from '../runtime/context.ts';
import { fail, isExcess } from '../template-error.ts';
import { Bridge } from '../values/bridge.ts';
import { str } from '../values/print.ts';
import { Undefined, UndefinedError } from '../values/undefined.ts';
import type { Value } from '../values/value.ts';
import { isTemplated } from '../written/exact.ts';
import { copyOf, fromWritten } from './conversions.ts';
import { DemandDict } from './demand-dict.ts';
import { forDeploy, plainValue } from './for-deploy.ts';
import { Pass, type PassOptions } from './pass.ts';
import type { Session } from './session.ts';
import { templateVariables } from './template-variables.ts';
import { OnDemand, overlay, type Variable, VariableError, type VariableSource } from './variables.ts';

type Written = Extract<Variable, { written: unknown }>;

const WITHHELD = 'The cause is withheld, as it may quote the encrypted text.';

/** Works out one host's variables as they are read, and renders templates that see them. */
export class Evaluator implements Variables {
  readonly session: Session;
  readonly variables: VariableSource;
  readonly #results = new Map<string, { value: Value; verbatim: ReadonlySet<string> } | 'running'>();
  readonly #templated = new Map<string, boolean>();

  constructor(session: Session, variables: VariableSource) {
    this.session = session;
    this.variables = variables;
  }

  /** The text that Ansible's template module writes. `src` is how the task names `file`. */
  renderFile(source: string, file: string, task: { src: string; dest: string; isFile: boolean }): string {
    const { session, variables } = this;
    return session.guarded(source, file, () => {
      const own = templateVariables(session.controller, variables, task.isFile ? file : undefined, task);
      const evaluator = this.with(own);
      const render = (): Value => evaluator.render(source, file, { converts: false });
      const text = str(session.apart([variables.owner, task.dest, file], render).value);
      if (text.includes(session.omit)) fail('"omit" is printed, for which Ansible writes a random word.');
      return text;
    });
  }

  /** A variable as a deploy sees it, in JavaScript's own values. */
  plain(name: string): unknown {
    const variable = this.variables.get(name);
    if (!variable) return undefined;
    if ('given' in variable && !(variable.given instanceof OnDemand)) return variable.given;
    if (!('written' in variable))
      return this.session.guarded(name, 'a variable', () => plainValue(this.get(name) ?? null));
    return this.session.guarded(`${this.variables.owner} ${name}`, variable.source, () => {
      try {
        const value = this.#apart(name, () => forDeploy(variable.written, this)).value;
        if (variable.encrypted) this.session.controller.markSecret(value);
        return value;
      } catch (error) {
        throw this.#failure(name, variable, error);
      }
    });
  }

  /** Text with expressions in it, such as the name of a file of variables. */
  text(source: string): string {
    return this.session.guarded(source, source, () => str(this.#apart(source, () => this.expand(source)).value));
  }

  names(): string[] {
    return this.variables.names();
  }

  /** A copy of a variable's value. One that uses something undefined is itself undefined. */
  get(name: string): Value | undefined {
    if (name === 'omit') return this.session.omit;
    let result = this.#results.get(name);
    if (!result || result === 'running') {
      const variable = this.variables.get(name);
      if (!variable) return undefined;
      if (result && 'written' in variable) throw this.#failure(name, variable, new Error('It refers to itself.'));
      this.#results.set(name, 'running');
      try {
        result = this.#apart(name, () => this.#valueOf(name, variable));
      } finally {
        this.#results.delete(name);
      }
      this.#results.set(name, result);
    }
    for (const text of result.verbatim) this.session.verbatim.add(text);
    return copyOf(result.value);
  }

  /** Whether reading this variable makes Ansible render something. */
  isTemplated(name: string): boolean {
    if (!this.#templated.has(name)) {
      this.#templated.set(name, false);
      try {
        const variable = this.variables.get(name);
        this.#templated.set(name, variable !== undefined && 'written' in variable && isTemplated(variable.written));
      } catch {
        // A fact, or another name that we lack. It fails if it is read.
      }
    }
    return this.#templated.get(name) === true;
  }

  with(more: ReadonlyMap<string, Variable>): Evaluator {
    return new Evaluator(this.session, overlay(this.variables, more));
  }

  render(source: string, file: string, options: PassOptions): Value {
    return new Pass(this, source, file, options).run();
  }

  /** The value of text in a variable. */
  expand(text: string, { keepsTypes = this.session.keepsTypes } = {}): Value {
    const { variableStartString, blockStartString, commentStartString } = this.session.syntax;
    if (![variableStartString, blockStartString, commentStartString].some((mark) => text.includes(mark))) return text;
    const name = /^\{\{\s*(\w+)\s*\}\}\n?$/.exec(text)?.[1];
    const constant = name === undefined ? undefined : this.#constant(name);
    if (constant !== undefined) return constant;
    return this.render(text, 'the value', { converts: true, rawStrings: true, keepsTypes });
  }

  /** The text of `!unsafe` and `!vault` values, which is never rendered. */
  tagged(part: unknown): string | undefined {
    const { __ansible_unsafe: unsafe, __ansible_vault: vault }: Data = isPlainObject(part) ? part : {};
    if (typeof vault === 'string') return this.session.controller.openVault(vault);
    return typeof unsafe === 'string' ? unsafe : undefined;
  }

  // `{{ port }}` keeps the type of a number, a boolean or None only if `port` is written as one.
  #constant(name: string): Value | undefined {
    const variable = this.variables.get(name);
    if (!variable || ('written' in variable && typeof variable.written === 'string')) return undefined;
    const value = this.get(name);
    const isScalar = value === null || (typeof value === 'object' ? 'type' in value && value.type === 'float' : true);
    return isScalar && typeof value !== 'string' ? value : undefined;
  }

  #apart<T>(name: string, work: () => T): { value: T; verbatim: ReadonlySet<string> } {
    return this.session.apart([this.variables.owner, name], work);
  }

  #valueOf(name: string, variable: Variable): Value {
    if ('made' in variable) return variable.made;
    if ('parsed' in variable) return fromWritten(variable.parsed, (part) => this.tagged(part));
    if ('given' in variable) return this.#adopt(variable.given, name);
    try {
      const value = fromWritten(variable.written, (part) =>
        typeof part === 'string' ? this.expand(part) : this.tagged(part),
      );
      if (variable.encrypted) this.session.controller.markSecret(plainValue(value));
      return value;
    } catch (error) {
      const failure = this.#failure(name, variable, error);
      if (!isUndefinedError(error)) throw failure;
      return new Undefined(() => failure.message);
    }
  }

  #adopt(given: unknown, name: string): Value {
    const demanded = (part: unknown): Value | undefined => {
      if (!(part instanceof OnDemand)) return undefined;
      const evaluator = this.session.evaluatorOf(part.source);
      return new DemandDict(part.source, (member) => evaluator.get(member));
    };
    if (given instanceof OnDemand || (Array.isArray(given) && given[0] instanceof OnDemand))
      return fromWritten(given, demanded);
    return new Bridge().adopt(given, undefined, name) ?? null;
  }

  #failure(name: string, { source, encrypted }: Written, thrown: unknown): Error {
    const error = toError(thrown);
    if (isExcess(error) || isExcess(error.cause)) return error;
    const inner = causesOf(error).find((cause) => cause instanceof VariableError);
    if (inner) return inner;
    const cause = encrypted ? WITHHELD : error.message;
    return new VariableError(`${source}: ${name} of ${this.variables.owner} cannot be worked out. ${cause}`, {
      cause: error,
    });
  }
}

function causesOf(error: unknown): Error[] {
  return error instanceof Error ? [error, ...causesOf(error.cause)] : [];
}

function isUndefinedError(error: unknown): boolean {
  return causesOf(error).some((cause) => cause instanceof UndefinedError);
}
