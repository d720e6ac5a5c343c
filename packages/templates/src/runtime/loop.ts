import { countPass } from '../limits/meter.ts';
import { fail } from '../template-error.ts';
import { equal } from '../values/compare.ts';
import { sizeOf } from '../values/sequences.ts';
import { Callable } from '../values/signature.ts';
import { Undefined } from '../values/undefined.ts';
import { iterate, type Keywords, PyObject, type Value } from '../values/value.ts';

/** The `loop` variable. It reads ahead only when asked to, since the body may change what a loop's filter accepts. */
export class Loop extends PyObject {
  readonly type = 'loop';
  readonly #source: Iterator<Value>;
  readonly #read: Value[] = [];
  readonly #depth: number;
  readonly #recurse: ((items: Value) => string) | undefined;
  readonly #items: Value;
  #size: number | undefined;
  #index = -1;
  #lastChange: Value[] | undefined;

  constructor(items: Value, depth: number, recurse?: (items: Value) => string) {
    super();
    this.#source = iterate(items)[Symbol.iterator]();
    this.#items = items;
    this.#depth = depth;
    this.#recurse = recurse;
  }

  /** Moves to the next item and gives it. */
  advance(): Value | undefined {
    return this.#itemAt(++this.#index);
  }

  override call(args: Value[], keywords: Keywords): Value {
    const recurse = this.#recurse ?? fail('To call loop(), mark the loop "recursive".');
    return Callable.of('loop', 'iterable', recurse).call(args, keywords);
  }

  override size(): number {
    this.#size ??= sizeOf(this.#items);
    if (this.#size === undefined) this.#itemAt(Number.POSITIVE_INFINITY);
    return this.#size ?? this.#read.length;
  }

  override attribute(name: string): Value | undefined {
    const index = this.#index;
    switch (name) {
      case 'index':
        return index + 1;
      case 'index0':
        return index;
      case 'revindex':
        return this.size() - index;
      case 'revindex0':
        return this.size() - index - 1;
      case 'first':
        return index === 0;
      case 'last':
        return this.#itemAt(index + 1) === undefined;
      case 'length':
        return this.size();
      case 'depth':
        return this.#depth + 1;
      case 'depth0':
        return this.#depth;
      case 'previtem':
        return this.#neighbour(index - 1, 'previous');
      case 'nextitem':
        return this.#neighbour(index + 1, 'next');
      case 'cycle':
        return new Callable(name, (args) =>
          args.length > 0 ? (args[index % args.length] ?? null) : fail('loop.cycle() needs values.'),
        );
      case 'changed':
        return new Callable(name, (args) => this.#changed(args));
      default:
        return undefined;
    }
  }

  #itemAt(index: number): Value | undefined {
    while (this.#read.length <= index) {
      const next = this.#source.next();
      if (next.done) break;
      countPass();
      this.#read.push(next.value);
    }
    return this.#read[index];
  }

  #neighbour(index: number, which: string): Value {
    const item = this.#itemAt(index);
    return item === undefined ? new Undefined(() => `The loop has no ${which} item.`) : item;
  }

  #changed(values: Value[]): boolean {
    const changed = !this.#lastChange || !equal(this.#lastChange, values);
    this.#lastChange = values;
    return changed;
  }
}
