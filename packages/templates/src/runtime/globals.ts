import { entriesFrom } from '../methods/dict.ts';
import { fail } from '../template-error.ts';
import { Dict } from '../values/dict.ts';
import { asInt } from '../values/numbers.ts';
import { Range, Tuple } from '../values/sequences.ts';
import { Callable, table } from '../values/signature.ts';
import { PyObject, type Value } from '../values/value.ts';

export const GLOBALS = table<Value>({
  range: Callable.of('range', 'start stop? step? /', (first, second?: Value, step = 1) =>
    second === undefined ? new Range(0, asInt(first), 1) : new Range(asInt(first), asInt(second), asInt(step)),
  ),
  dict: new Callable('dict', (args, keywords) => Dict.of(entriesFrom(args, keywords))),
  namespace: new Callable('namespace', (args, keywords) => new Namespace(Dict.of(entriesFrom(args, keywords)))),
  cycler: new Callable('cycler', (args) => new Cycler(args)),
  joiner: Callable.of('joiner', 'sep?', (separator = ', ') => {
    let calls = 0;
    return Callable.of('joiner', '', () => (calls++ === 0 ? '' : separator));
  }),
});

/** The one thing whose attributes `set` can assign, which carries a value out of a loop. */
export class Namespace extends PyObject {
  readonly type = 'namespace';
  readonly members: Dict;

  constructor(members: Dict) {
    super();
    this.members = members;
  }

  override repr(): string {
    return `<Namespace ${this.members.repr()}>`;
  }

  override attribute(name: string): Value | undefined {
    return this.members.get(name);
  }

  override names(): string[] {
    return this.members.names();
  }
}

class Cycler extends PyObject {
  readonly type = 'cycler';
  readonly #items: Value[];
  #position = 0;

  constructor(items: Value[]) {
    super();
    this.#items = items.length > 0 ? items : fail('cycler() needs values.');
  }

  override attribute(name: string): Value | undefined {
    if (name === 'current') return this.#items[this.#position];
    if (name === 'items') return new Tuple(this.#items);
    if (name === 'pos') return this.#position;
    if (name === 'next') return Callable.of(name, '', () => this.#moveTo(this.#position + 1));
    if (name !== 'reset') return undefined;
    return Callable.of(name, '', () => {
      this.#moveTo(0);
      return null;
    });
  }

  /** Gives the item that it leaves. */
  #moveTo(position: number): Value {
    const left = this.#items[this.#position] ?? null;
    this.#position = position % this.#items.length;
    return left;
  }
}
