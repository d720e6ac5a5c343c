import { methodOf } from '../methods/method-of.ts';
import { ownItem } from '../values/item.ts';
import { textOf } from '../values/markup.ts';
import { Undefined } from '../values/undefined.ts';
import { PyObject, type Value } from '../values/value.ts';

/** An attribute or method, never an item. */
export function ownAttribute(target: Value, name: string): Value | undefined {
  return methodOf(target, name) ?? (target instanceof PyObject ? target.attribute(name) : undefined);
}

/** `target.name`: an attribute, or else an item. */
export function getAttribute(target: Value, name: string): Value | undefined {
  const found = ownAttribute(target, name);
  return found === undefined && target instanceof PyObject ? target.item(name) : found;
}

/** `target[key]`: an item, or else an attribute. */
export function getItem(target: Value, key: Value): Value | undefined {
  const found = ownItem(target, key);
  if (found !== undefined) return found;
  if (key instanceof Undefined) return key;
  const name = textOf(key);
  return name === undefined ? undefined : ownAttribute(target, name);
}
