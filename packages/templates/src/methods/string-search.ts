import { fail } from '../template-error.ts';
import { lengthOf } from '../text/characters.ts';
import { asText } from '../values/markup.ts';
import { asInt } from '../values/numbers.ts';
import { repr } from '../values/print.ts';
import { Tuple } from '../values/sequences.ts';
import { type Native, takes } from '../values/signature.ts';
import { sliceIndexes } from '../values/slice.ts';
import type { Value } from '../values/value.ts';

/** The methods that look for text, between optional bounds. */
export const SEARCH_METHODS: Record<string, Native<string>> = {
  startswith: hasAffix('startsWith'),
  endswith: hasAffix('endsWith'),
  find: finds('indexOf', () => -1),
  rfind: finds('lastIndexOf', () => -1),
  index: finds('indexOf', absent),
  rindex: finds('lastIndexOf', absent),
  count: within((part, wanted) => {
    const text = asText(wanted);
    if (part === undefined) return 0;
    return text === '' ? lengthOf(part) + 1 : part.split(text).length - 1;
  }),
};

/** `part` is undefined when the bounds cross, where not even an empty string is found. */
function within(search: (part: string | undefined, wanted: Value, offset: number) => Value): Native<string> {
  return takes('sub start? end? /', (text, wanted, from = null, to = null) => {
    if (from === null && to === null) return search(text, wanted, 0);
    const characters = [...text];
    const { start, stop } = sliceIndexes(characters.length, from, to);
    const crossed = start > stop || (from !== null && asInt(from) > characters.length);
    return search(crossed ? undefined : characters.slice(start, stop).join(''), wanted, start);
  });
}

function hasAffix(method: 'startsWith' | 'endsWith'): Native<string> {
  return within((part, wanted) =>
    (wanted instanceof Tuple ? wanted.items : [wanted]).map(asText).some((affix) => part?.[method](affix)),
  );
}

function finds(method: 'indexOf' | 'lastIndexOf', otherwise: (wanted: Value) => number): Native<string> {
  return within((part, wanted, offset) => {
    const text = asText(wanted);
    const index = part?.[method](text) ?? -1;
    return part === undefined || index < 0 ? otherwise(wanted) : offset + lengthOf(part.slice(0, index));
  });
}

function absent(wanted: Value): never {
  return fail(`${repr(wanted)} is not in the string.`);
}
