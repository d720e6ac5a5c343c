import { parseKnownHostsLine } from '@fig-deploy/core';
import { Lines } from '@fig-deploy/facts';

/** Whether a key, or a certificate authority, is on record for the name. */
export function isKnown(text: string, name: string): boolean {
  return new Lines(text).texts
    .map(parseKnownHostsLine)
    .some((entry) => entry?.marker !== '@revoked' && entry?.matches(name));
}

/** The file with exactly these keys, each as `type base64`, for the name. Other names on a shared line keep theirs. */
export function setKeys(text: string, name: string, keys: readonly string[]): string {
  const lines = new Lines(text);
  const missing = new Set(keys);
  for (const [at, line] of [...lines.texts.entries()].reverse()) {
    const entry = parseKnownHostsLine(line);
    if (!entry || entry.marker || !entry.matches(name)) continue;
    const { names, type, key } = entry;
    // A pattern stands for other servers too, and a hashed name that matches is this one.
    const others = names.filter((other) => !other.startsWith('|') && other.toLowerCase() !== name);
    if (others.length === names.length) continue;
    if (keys.includes(`${type} ${key}`)) missing.delete(`${type} ${key}`);
    else lines.splice(at, 1, others.length > 0 ? [line.replace(names.join(), () => others.join())] : []);
  }
  lines.splice(
    lines.texts.length,
    0,
    [...missing].map((key) => `${name} ${key}`),
  );
  return lines.toString();
}
