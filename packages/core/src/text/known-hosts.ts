import { createHmac, randomBytes } from 'node:crypto';
import { patternMatcher } from './glob.ts';

/** One line of OpenSSH's known_hosts. */
export interface KnownHostsEntry {
  readonly marker: '' | '@revoked' | '@cert-authority';
  /** As written: names and patterns, or one hashed name. */
  readonly names: readonly string[];
  /** Takes a name as `knownHostsName` gives it. */
  readonly matches: (name: string) => boolean;
  readonly type: string;
  /** In base64. */
  readonly key: string;
}

/** Gives `undefined` for a comment, and for a line that OpenSSH passes over because it cannot read it. */
export function parseKnownHostsLine(line: string): KnownHostsEntry | undefined {
  const fields = line.trim().split(/[ \t]+/);
  const marker = fields[0]?.startsWith('@') ? fields.shift() : '';
  const [list, type, key] = fields;
  if (marker !== '' && marker !== '@revoked' && marker !== '@cert-authority') return undefined;
  if (!list || list.startsWith('#') || !type || !key) return undefined;
  const blob = Buffer.from(key, 'base64');
  if (keyType(blob) !== type) return undefined;
  const matches = list.startsWith('|') ? hashMatcher(list) : patternMatcher(list.toLowerCase().split(','));
  return { marker, names: list.split(','), matches, type, key: blob.toString('base64') };
}

/** How known_hosts names a server. */
export function knownHostsName(hostname: string, port: number): string {
  return port === 22 ? hostname.toLowerCase() : `[${hostname.toLowerCase()}]:${port}`;
}

/** A name as `HashKnownHosts` writes it. */
export function hashedName(name: string, salt: Buffer = randomBytes(20)): string {
  return `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`;
}

/** The type that a public key in SSH's wire format begins with. */
export function keyType(key: Buffer): string {
  return key.length < 4 ? '' : key.toString('latin1', 4, 4 + key.readUInt32BE(0));
}

function hashMatcher(hashed: string): KnownHostsEntry['matches'] {
  const salt = Buffer.from(hashed.split('|')[2] ?? '', 'base64');
  return (name) => hashedName(name, salt) === hashed;
}
