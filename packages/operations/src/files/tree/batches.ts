// Far below any system's limit on a command's arguments, even with a long path before each.
const NAMES_PER_COMMAND = 200;

/** Groups items by a key, in order of appearance, and cuts each group into pieces that fit one command line. */
export function inBatches<T>(items: readonly T[], keyOf: (item: T) => string): [T, ...T[]][] {
  const batches: [T, ...T[]][] = [];
  const open = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const batch = open.get(key);
    if (batch && batch.length < NAMES_PER_COMMAND) {
      batch.push(item);
      continue;
    }
    const fresh: [T] = [item];
    open.set(key, fresh);
    batches.push(fresh);
  }
  return batches;
}
