import { PyObject, type Value } from '../values/value.ts';
import type { Context, Template } from './context.ts';

/** An imported template: its exported names, and its text when printed. */
export class Module extends PyObject {
  readonly type = 'module';
  readonly #exported: ReadonlyMap<string, Value>;
  readonly #text: string;

  constructor(template: Template, context: Context) {
    super();
    this.#text = context.render.capture(() => context.run(template));
    this.#exported = context.exported;
  }

  override str(): string {
    return this.#text;
  }

  override attribute(name: string): Value | undefined {
    return this.#exported.get(name);
  }

  override names(): Iterable<string> {
    return this.#exported.keys();
  }
}
