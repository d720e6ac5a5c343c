import { createHmac } from 'node:crypto';
import { nameMatcher } from '@fig-deploy/core';
import { Lines } from '@fig-deploy/facts';

/** How known_hosts names a server. */
export function entryName(hostname: string, port: number): string {
  return port === 22 ? hostname.toLowerCase() : `[${hostname.toLowerCase()}]:${port}`;
}

/** Whether a key, or a certificate authority, is on record for the name. */
export function isKnown(text: string, name: string): boolean {
  return new Lines(text).texts.some((line) => {
    const names = /^\s*(?:@cert-authority\s+)?([^#@\s]\S*)\s+\S+\s+\S/.exec(line)?.[1]?.split(',') ?? [];
    const matches = (pattern: string): boolean => isName(pattern, name) || nameMatcher(pattern.toLowerCase())(name);
    return names.some(matches) && !names.some((pattern) => pattern.startsWith('!') && matches(pattern.slice(1)));
  });
}

/** The file with exactly these keys, each as `type base64`, for the name. Other names on a shared line keep theirs. */
export function setKeys(text: string, name: string, keys: readonly string[]): string {
  const lines = new Lines(text);
  const missing = new Set(keys);
  for (const [at, line] of [...lines.texts.entries()].reverse()) {
    const [, list = '', type, blob] = /^\s*([^#@\s]\S*)\s+(\S+)\s+(\S+)/.exec(line) ?? [];
    const names = list.split(',');
    const others = names.filter((other) => !isName(other, name));
    if (others.length === names.length) continue;
    if (keys.includes(`${type} ${blob}`)) missing.delete(`${type} ${blob}`);
    else lines.splice(at, 1, others.length > 0 ? [line.replace(list, () => others.join(','))] : []);
  }
  lines.splice(
    lines.texts.length,
    0,
    [...missing].map((key) => `${name} ${key}`),
  );
  return lines.toString();
}

function isName(entry: string, name: string): boolean {
  const [, salt, hash] = /^\|1\|(.+)\|(.+)$/.exec(entry) ?? [];
  if (!salt) return entry.toLowerCase() === name;
  return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
}
