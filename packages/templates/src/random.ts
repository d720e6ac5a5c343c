import { createHash } from 'node:crypto';

let source = Math.random;

/** A number from 0 up to 1, for the `random` filter. */
export function random(): number {
  return source();
}

/** Has a render, which is synchronous, draw from `given`. */
export function drawingFrom<T>(given: (() => number) | undefined, render: () => T): T {
  const before = source;
  source = given ?? before;
  try {
    return render();
  } finally {
    source = before;
  }
}

/** Draws that are the same for the same seed, so that each plan of a step renders what was approved. */
export function seededDraws(seed: readonly string[]): () => number {
  let drawn = 0;
  return () =>
    createHash('sha256')
      .update(JSON.stringify([seed, drawn++]))
      .digest()
      .readUIntBE(0, 6) /
    2 ** 48;
}
