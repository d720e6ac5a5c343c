import { fail } from '../template-error.ts';
import { Dict, type Entry } from '../values/dict.ts';
import { textOf } from '../values/markup.ts';
import type { Value } from '../values/value.ts';
import type { VariableSource } from './variables.ts';

/** A dict whose members are worked out as they are read, such as `hostvars` or `ansible_facts`. */
export class DemandDict extends Dict {
  readonly #source: VariableSource;
  readonly #read: (name: string) => Value | undefined;

  constructor(source: VariableSource, read: (name: string) => Value | undefined) {
    super();
    this.#source = source;
    this.#read = read;
  }

  protected override load(): Entry[] {
    if (this.#source.incomplete) fail(this.#source.incomplete);
    return this.#source.names().map((name) => [name, this.#read(name) ?? null]);
  }

  override get(key: Value): Value | undefined {
    const name = textOf(key);
    return this.loaded || name === undefined ? super.get(key) : this.#read(name);
  }

  override item(key: Value): Value | undefined {
    return textOf(key) === undefined && !this.loaded ? undefined : super.item(key);
  }

  override truthy(): boolean {
    return this.#source.incomplete !== undefined || this.#source.names().length > 0;
  }

  override names(): string[] {
    return this.#source.names();
  }
}
