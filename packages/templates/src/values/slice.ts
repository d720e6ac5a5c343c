import { checkpoint } from '../limits/meter.ts';
import { inherit } from '../secrets.ts';
import { fail } from '../template-error.ts';
import { like, textOf } from './markup.ts';
import { asInt } from './numbers.ts';
import { itemsOf, Range, Tuple } from './sequences.ts';
import { Undefined } from './undefined.ts';
import { typeName, type Value } from './value.ts';

export function getSlice(target: Value, start: Value, stop: Value, step: Value): Value {
  if (target instanceof Undefined) return target.item();
  if (target instanceof Range) {
    const picked = sliceIndexes(target.size(), start, stop, step);
    return new Range(target.at(picked.start), target.at(picked.stop), target.step * picked.step);
  }
  const text = textOf(target);
  const items = text === undefined ? itemsOf(target) : [...text];
  if (!items) return fail(`A value of type ${typeName(target)} cannot be sliced.`);
  checkpoint();
  const indexes = sliceIndexes(items.length, start, stop, step);
  const picked = Array.from({ length: indexes.size() }, (_, at) => items[indexes.at(at)] ?? null);
  if (text === undefined) return target instanceof Tuple ? new Tuple(picked) : picked;
  const part = picked.join('');
  inherit([text], [part]);
  return like(target, part);
}

export function sliceIndexes(size: number, start: Value, stop: Value, step: Value = null): Range {
  const stride = step === null ? 1 : asInt(step);
  const [low, high] = stride < 0 ? [-1, size - 1] : [0, size];
  const clamp = (bound: Value, otherwise: number): number => {
    if (bound === null) return otherwise;
    const index = asInt(bound);
    return Math.min(high, Math.max(low, index < 0 ? index + size : index));
  };
  return new Range(clamp(start, stride < 0 ? high : low), clamp(stop, stride < 0 ? low : high), stride);
}
