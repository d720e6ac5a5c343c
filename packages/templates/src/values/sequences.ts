import { tick } from '../limits/meter.ts';
import { within } from '../limits/sizes.ts';
import { fail } from '../template-error.ts';
import { lengthOf } from '../text/characters.ts';
import { repr, reprAll } from './print.ts';
import { listOf, PyObject, typeName, type Value } from './value.ts';

export class Tuple extends PyObject {
  readonly type = 'tuple';
  readonly items: readonly Value[];
  readonly #fields: readonly string[];

  /** `fields` names the items, as `groupby` does. */
  constructor(items: readonly Value[], fields: readonly string[] = []) {
    super();
    this.items = items;
    this.#fields = fields;
  }

  override repr(): string {
    return `(${reprAll(this.items)}${this.items.length === 1 ? ',' : ''})`;
  }

  override size(): number {
    return this.items.length;
  }

  override iterate(): Iterable<Value> {
    return this.items;
  }

  override attribute(name: string): Value | undefined {
    return this.items[this.#fields.indexOf(name)];
  }
}

export class Range extends PyObject {
  readonly type = 'range';
  readonly start: number;
  readonly stop: number;
  readonly step: number;

  constructor(start: number, stop: number, step: number) {
    super();
    if (step === 0) fail('A step cannot be zero.');
    this.start = start;
    this.stop = stop;
    this.step = step;
  }

  at(index: number): number {
    return this.start + index * this.step;
  }

  override repr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? '' : `, ${this.step}`})`;
  }

  override size(): number {
    return Math.max(0, Math.ceil((this.stop - this.start) / this.step));
  }

  override *iterate(): Iterable<number> {
    for (let index = 0, size = this.size(); index < size; index++) {
      within('items', index);
      tick();
      yield this.at(index);
    }
  }

  override attribute(name: string): Value | undefined {
    return name === 'start' || name === 'stop' || name === 'step' ? this[name] : undefined;
  }
}

/** What `map` and `select` give: computed on demand, good for one pass, and true even when empty. */
export class Stream extends PyObject {
  readonly type = 'generator';
  readonly #items: Iterator<Value>;

  constructor(items: Iterable<Value>) {
    super();
    this.#items = items[Symbol.iterator]();
  }

  override repr(): string {
    return fail('A generator cannot be printed. Add "| list" or "| join".');
  }

  // Without `return`, so that a reader that stops early leaves the rest for the next one.
  override iterate(): Iterable<Value> {
    return { [Symbol.iterator]: () => ({ next: () => this.#items.next() }) };
  }
}

/** The items of a list or a tuple. */
export function itemsOf(value: Value): readonly Value[] | undefined {
  if (Array.isArray(value)) return value;
  return value instanceof Tuple ? value.items : undefined;
}

export function sizeOf(value: Value): number | undefined {
  if (typeof value === 'string') return lengthOf(value);
  if (Array.isArray(value)) return value.length;
  return value instanceof PyObject ? value.size() : undefined;
}

export function length(value: Value): number {
  const hint = value instanceof Stream ? ' Add "| list" first.' : '';
  return sizeOf(value) ?? fail(`A value of type ${typeName(value)} has no length.${hint}`);
}

export function pairOf(value: Value): [Value, Value] {
  const items = listOf(value);
  const [first = null, second = null] = items;
  return items.length === 2 ? [first, second] : fail(`Expected a key and a value, not ${repr(value)}.`);
}
