import type { SourceLocation } from '@fig-deploy/core';
import { fail } from '../template-error.ts';
import { PyObject, type Value } from './value.ts';

/** What a missing name gives. It can be passed around, tested and given a default; any other use is an error. */
export class Undefined extends PyObject {
  readonly type = 'Undefined';
  readonly #explain: () => string;
  readonly #location: SourceLocation | undefined;

  constructor(explain: () => string, location?: SourceLocation) {
    super();
    this.#explain = explain;
    this.#location = location;
  }

  raise(): never {
    return fail(this.#explain(), this.#location);
  }

  override call(): never {
    return this.raise();
  }

  override repr(): string {
    return this.raise();
  }

  override size(): number {
    return this.raise();
  }

  override iterate(): Iterable<Value> {
    return this.raise();
  }

  override attribute(): never {
    return this.raise();
  }

  override item(): never {
    return this.raise();
  }

  override describe(): never {
    return this.raise();
  }
}

/** The value of `a if b` when b is false: undefined, yet printable and empty. */
class Omitted extends Undefined {
  override repr(): string {
    return 'Undefined';
  }

  override str(): string {
    return '';
  }

  override size(): number {
    return 0;
  }

  override iterate(): Iterable<Value> {
    return [];
  }
}

export const OMITTED: Undefined = new Omitted(() => 'An inline "if" was false and has no "else".');

export function requireDefined(value: Value): void {
  if (value instanceof Undefined && value !== OMITTED) value.raise();
}
