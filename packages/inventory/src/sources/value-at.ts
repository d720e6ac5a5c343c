export function valueAt(value: unknown, keys: readonly string[]): unknown {
  return keys.reduce(
    (outer, key) =>
      typeof outer === 'object' && outer && Object.hasOwn(outer, key) ? Reflect.get(outer, key) : undefined,
    value,
  );
}
