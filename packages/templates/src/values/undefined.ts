import type { SourceLocation } from '@fig-deploy/core';
import { TemplateError } from '../template-error.ts';
import { PyObject, type Value } from './value.ts';

/** Something undefined was used. */
export class UndefinedError extends TemplateError {
  override readonly name = 'TemplateError';
}

let chains = false;

/** Says for a render, which is synchronous, whether `a.b.c` is undefined, and no error, when `a` is. */
export function chainingUndefined<T>(chaining: boolean, render: () => T): T {
  const before = chains;
  chains = chaining;
  try {
    return render();
  } finally {
    chains = before;
  }
}

/** What a missing name gives. It can be passed around, tested and given a default; any other use is an error. */
export class Undefined extends PyObject {
  readonly type = 'Undefined';
  readonly explain: () => string;
  readonly #location: SourceLocation | undefined;

  constructor(explain: () => string, location?: SourceLocation) {
    super();
    this.explain = explain;
    this.#location = location;
  }

  raise(): never {
    throw new UndefinedError(this.explain(), { location: this.#location });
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

  override attribute(): Value {
    return this.item();
  }

  override item(): Value {
    return chains && this !== OMITTED ? this : this.raise();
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
