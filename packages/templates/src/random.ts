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
