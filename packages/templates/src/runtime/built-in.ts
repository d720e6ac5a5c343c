import { checkpoint, isLong, watched } from '../limits/meter.ts';
import { within } from '../limits/sizes.ts';
import { deriving } from '../secrets.ts';
import { textOf } from '../values/markup.ts';
import { itemsOf } from '../values/sequences.ts';
import type { Value } from '../values/value.ts';

/**
 * Runs one of our own filters, tests, string methods or operators on `operands`, the first of which is its subject.
 * It is held to the render's limits, and what it makes of a secret is a secret.
 */
export function runBuiltIn(operands: readonly Value[], run: () => Value): Value {
  checkpoint();
  const subject = textOf(operands[0] ?? null);
  const given = operands.map(textOf).filter((text) => text !== undefined);
  const limited = (): Value => {
    const made = watched(subject !== undefined && given.some(isLong), run);
    const [text, items] = [textOf(made), itemsOf(made)];
    // Data may be of any size.
    if (text !== undefined && text.length > (subject?.length ?? 0)) within('characters', text.length);
    if (items) within('items', items.length);
    return made;
  };
  // A list that is made from another holds the same strings.
  return deriving(given, limited, (made) => textsIn(made, subject === undefined ? 0 : 2));
}

function textsIn(value: Value, depth: number): string[] {
  const text = textOf(value);
  if (text !== undefined) return [text];
  return depth > 0 ? (itemsOf(value)?.flatMap((item) => textsIn(item, depth - 1)) ?? []) : [];
}
