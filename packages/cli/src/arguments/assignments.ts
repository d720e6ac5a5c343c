import { type Data, type Shape, UsageError } from '@fig-deploy/core';

/** Reads `key=value` words by their schemas. A key that is given several times makes a list. */
export function readAssignments(owner: string, words: readonly string[], shape: Shape): Data {
  const given = new Map<string, unknown[]>();
  for (const word of words) {
    if (!isAssignment(word)) {
      const example = Object.keys(shape)[0] ?? 'key';
      throw new UsageError(`${owner} takes its arguments as key=value, such as ${example}=..., not "${word}".`);
    }
    const [key, text] = split(word);
    const schema = Object.hasOwn(shape, key) ? shape[key] : undefined;
    given.set(key, [...(given.get(key) ?? []), schema ? schema.fromText(text) : guess(text)]);
  }
  return Object.fromEntries([...given].map(([key, values]) => [key, values.length > 1 ? values.flat() : values[0]]));
}

/** Reads the words of `--data`, which have no schema. */
export function readData(words: readonly string[]): Data {
  return Object.fromEntries(words.map(split).map(([key, text]) => [key, guess(text)]));
}

export function isAssignment(word: string): boolean {
  return /^\w+=/.test(word);
}

function split(word: string): [key: string, text: string] {
  const at = word.indexOf('=');
  return [word.slice(0, at), word.slice(at + 1)];
}

// JSON where it is JSON, but a number only if it would be printed as it was typed: `1.10` and `1e3` stay text.
function guess(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'number' && String(value) !== text ? text : value;
  } catch {
    return text;
  }
}
