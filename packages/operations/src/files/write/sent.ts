import type { OperationContext } from '@fig-deploy/core';

/**
 * Carries what an operation sent to a path over to its check. Working that out again may give something else: a template
 * can call a function that tells the time, and a local file can change.
 */
export function lastSent<T>(
  { host, state, preview, checking }: OperationContext,
  kind: 'content' | 'tree',
  path: string,
): { readonly value: T | undefined; keep(value: T): void } {
  const all = state.shared(`files.sent ${kind}`, () => new Map<string, T>());
  const key = `${host.name}\0${path}`;
  const value = checking ? all.get(key) : undefined;
  all.delete(key);
  return { value, keep: (sent) => void (preview || checking || all.set(key, sent)) };
}
