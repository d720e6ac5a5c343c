import { checkpoint } from '../limits/meter.ts';
import { runBuiltIn } from '../runtime/built-in.ts';
import { Dict } from '../values/dict.ts';
import { Markup } from '../values/markup.ts';
import { Range, Tuple } from '../values/sequences.ts';
import { Callable, type Native } from '../values/signature.ts';
import type { Value } from '../values/value.ts';
import { DICT_METHODS } from './dict.ts';
import { LIST_METHODS, SEQUENCE_METHODS } from './list.ts';
import { stringMethod } from './string.ts';

/** The method of that name on a string, list, tuple or dict, bound to it. */
export function methodOf(target: Value, name: string): Callable | undefined {
  if (target instanceof Dict) return bind(target, name, DICT_METHODS.get(name));
  if (typeof target === 'string' || target instanceof Markup) return bind(target, name, guarded(stringMethod(name)));
  if (Array.isArray(target)) return bind(target, name, LIST_METHODS.get(name) ?? SEQUENCE_METHODS.get(name));
  return target instanceof Tuple || target instanceof Range
    ? bind(target, name, SEQUENCE_METHODS.get(name))
    : undefined;
}

function bind<Self>(self: Self, name: string, method: Native<Self> | undefined): Callable | undefined {
  return (
    method &&
    new Callable(name, (args, keywords) => {
      checkpoint();
      return method(self, args, keywords);
    })
  );
}

function guarded(method: Native | undefined): Native | undefined {
  return (
    method &&
    ((text, args, keywords) => runBuiltIn([text, ...args, ...keywords.values()], () => method(text, args, keywords)))
  );
}
