import { isPlainObject, secret } from '@fig-deploy/core';
import { Typed } from '@fig-deploy/templates/written';
import type { TextFile } from './read-file.ts';

const ENCRYPTED = ' (encrypted)';

// Masking 0, 22 or 443 wherever they appear would garble the output, and give them away.
const SHORTEST_NUMBER = 4;

/** Makes a secret of every string and every long number within a value. */
export function markSecret(value: unknown): void {
  if (value instanceof Typed) markSecret(value.plain);
  else if (typeof value === 'string') secret(value);
  else if (typeof value === 'number' && String(value).length >= SHORTEST_NUMBER) secret(String(value));
  else if (Array.isArray(value) || isPlainObject(value)) Object.values(value).forEach(markSecret);
}

/** What `debug-inventory` shows as the source of a file's values. */
export function sourceOf({ file, encrypted }: Omit<TextFile, 'text'>): string {
  return encrypted ? file + ENCRYPTED : file;
}

export function isEncryptedSource(source: string): boolean {
  return source.includes(ENCRYPTED);
}
