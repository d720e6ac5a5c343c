import { createHash } from 'node:crypto';
import type { Filters } from '../../filters/filter.ts';
import { random } from '../../random.ts';
import { fail } from '../../template-error.ts';
import { Dict } from '../../values/dict.ts';
import { textOf } from '../../values/markup.ts';
import { asInt, intOf } from '../../values/numbers.ts';
import { Range } from '../../values/sequences.ts';
import { takes } from '../../values/signature.ts';
import { listOf, truthy, typeName, type Value } from '../../values/value.ts';

const SIZE = 624;

/** With a seed, these give what Python gives, so that a host keeps the minute of its cron job. */
export const RANDOM_FILTERS: Filters = {
  random: takes('start? step? seed?', (value, start = null, step = null, seed = null) => {
    const below = drawsFor(seed);
    if (intOf(value) !== undefined) {
      const range = new Range(truthy(start) ? asInt(start) : 0, asInt(value), truthy(step) ? asInt(step) : 1);
      return range.at(below(range.size()));
    }
    if (truthy(start) || truthy(step) || value instanceof Dict)
      fail('Give a number, or a list without start and step.');
    const items = listOf(value);
    return items[below(items.length)] ?? null;
  }),
  shuffle: takes('seed?', (value, seed = null) => {
    const [items, below] = [listOf(value), drawsFor(truthy(seed) ? seed : null)];
    for (let last = items.length - 1; last > 0; last--) {
      const other = below(last + 1);
      [items[last], items[other]] = [items[other] ?? null, items[last] ?? null];
    }
    return items;
  }),
};

/** Gives whole numbers from 0 up to a bound: by the seed, or with None by the render's own draws. */
export function drawsFor(seed: Value): (bound: number) => number {
  const twister = seed === null ? undefined : new Twister(keyOf(seed));
  return (bound) => {
    if (bound < 1) fail('There is nothing to choose from.');
    return twister ? twister.below(bound) : Math.floor(random() * bound);
  };
}

// Python makes one big number of the seed, and hands it over in words of 32 bits, the lowest first.
function keyOf(seed: Value): number[] {
  const text = textOf(seed);
  const digits =
    text === undefined ? '' : Buffer.from(text).toString('hex') + createHash('sha512').update(text).digest('hex');
  const whole = digits ? BigInt(`0x${digits}`) : BigInt(intOf(seed) ?? fail(`A seed cannot be a ${typeName(seed)}.`));
  const words: number[] = [];
  for (let rest = whole < 0n ? -whole : whole; rest > 0n || words.length === 0; rest >>= 32n)
    words.push(Number(rest & 0xffffffffn));
  return words;
}

/** MT19937, seeded from an array. */
class Twister {
  readonly #state = new Uint32Array(SIZE);
  #index = 0;

  constructor(key: readonly number[]) {
    const state = this.#state;
    const mixed = (at: number, factor: number): number =>
      Math.imul(this.#word(at - 1) ^ (this.#word(at - 1) >>> 30), factor);
    state[0] = 19650218;
    for (let at = 1; at < SIZE; at++) state[at] = mixed(at, 1812433253) + at;
    let at = 1;
    const stir = (factor: number, added: number): void => {
      state[at] = (this.#word(at) ^ mixed(at, factor)) + added;
      if (++at < SIZE) return;
      state[0] = this.#word(SIZE - 1);
      at = 1;
    };
    for (let step = 0; step < Math.max(SIZE, key.length); step++)
      stir(1664525, (key[step % key.length] ?? 0) + (step % key.length));
    for (let step = 1; step < SIZE; step++) stir(1566083941, -at);
    state[0] = 0x80000000;
  }

  // Takes as many bits as the bound has, and tries again while they come to too much.
  below(bound: number): number {
    const bits = bound.toString(2).length;
    for (;;) {
      const drawn = bits <= 32 ? this.#next() >>> (32 - bits) : this.#next() + (this.#next() >>> (64 - bits)) * 2 ** 32;
      if (drawn < bound) return drawn;
    }
  }

  #next(): number {
    const at = this.#index;
    const joined = (this.#word(at) & 0x80000000) | (this.#word(at + 1) & 0x7fffffff);
    let word = this.#word(at + 397) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    this.#state[at] = word;
    this.#index = (at + 1) % SIZE;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }

  #word(at: number): number {
    return this.#state[at % SIZE] ?? 0;
  }
}
