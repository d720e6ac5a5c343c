/** For each mapping that came from YAML, the lines of its keys. */
export const keyLines = new WeakMap<object, ReadonlyMap<string, number | undefined>>();
