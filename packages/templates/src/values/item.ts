import { didYouMean, type SourceLocation } from '@fig-deploy/core';
import { checkpoint } from '../limits/meter.ts';
import { inherit } from '../secrets.ts';
import { like, textOf } from './markup.ts';
import { intOf } from './numbers.ts';
import { repr } from './print.ts';
import { itemsOf, Range } from './sequences.ts';
import { Undefined } from './undefined.ts';
import { PyObject, typeName, type Value } from './value.ts';

/** An item, never an attribute. */
export function ownItem(target: Value, key: Value): Value | undefined {
  const whole = intOf(key);
  if (whole !== undefined) {
    const index = Number(whole);
    const items = itemsOf(target);
    if (items) return items.at(index);
    const text = textOf(target);
    if (text !== undefined) {
      checkpoint();
      const character = [...text].at(index);
      if (character) inherit([text], [character]);
      return character && like(target, character);
    }
    if (target instanceof Range) {
      const position = index < 0 ? index + target.size() : index;
      return position >= 0 && position < target.size() ? target.at(position) : undefined;
    }
  }
  return target instanceof PyObject ? target.item(key) : undefined;
}

/** What a lookup that found nothing gives. `owner` is how the template spells the target. */
export function notFound(target: Value, key: Value, owner?: string, location?: SourceLocation): Undefined {
  return new Undefined(() => {
    const subject = owner ? `"${owner}" (${typeName(target)})` : `A value of type ${typeName(target)}`;
    if (typeof key !== 'string') return `${subject} has no item ${repr(key)}.`;
    return `${subject} has no attribute "${key}".${didYouMean(key, target instanceof PyObject ? target.names() : [])}`;
  }, location);
}
