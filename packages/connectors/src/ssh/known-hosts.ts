import { createHash, createHmac, randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ConnectionError } from '@fig-deploy/core';
import { patternMatcher } from './patterns.ts';

export interface KnownHost {
  readonly marker: '' | '@revoked' | '@cert-authority';
  readonly matches: (name: string) => boolean;
  readonly type: string;
  /** In base64. */
  readonly key: string;
  readonly file: string;
  readonly line: number;
}

/** Like OpenSSH, it passes over lines that it cannot read. */
export function parseKnownHosts(text: string, file: string): KnownHost[] {
  return text.split('\n').flatMap((content, index): KnownHost[] => {
    const fields = content.trim().split(/[ \t]+/);
    const marker = fields[0]?.startsWith('@') ? fields.shift() : '';
    const [names, type, key] = fields;
    if (marker !== '' && marker !== '@revoked' && marker !== '@cert-authority') return [];
    if (!names || names.startsWith('#') || !key) return [];
    const blob = Buffer.from(key, 'base64');
    if (!type || keyType(blob) !== type) return [];
    return [{ marker, matches: nameMatcher(names), type, key: blob.toString('base64'), file, line: index + 1 }];
  });
}

/** One known_hosts file, read once a run and only ever appended to. */
export class KnownHostsFile {
  readonly entries: KnownHost[];
  readonly #path: string;
  #lines: number;
  #unfinished: boolean;

  constructor(path: string) {
    this.#path = path;
    const text = this.#text();
    this.entries = parseKnownHosts(text, path);
    this.#lines = text.split('\n').length;
    this.#unfinished = /[^\n]$/.test(text.slice(-1));
  }

  /** Remembers the key for this run, even if the file then cannot be written. */
  add(name: string, key: Buffer, hashed: boolean): void {
    const salt = randomBytes(20);
    const rest = `${keyType(key)} ${key.toString('base64')}\n`;
    const line = this.#lines++ + Number(this.#unfinished);
    this.entries.push(...parseKnownHosts(`${name} ${rest}`, this.#path).map((entry) => ({ ...entry, line })));
    mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
    this.endLastLine();
    appendFileSync(this.#path, `${hashed ? `|1|${salt.toString('base64')}|${hash(salt, name)}` : name} ${rest}`);
  }

  /** Some versions of OpenSSH append to a last line that has no line feed, and so spoil both entries. */
  endLastLine(): void {
    if (!this.#unfinished) return;
    appendFileSync(this.#path, '\n');
    this.#lines++;
    this.#unfinished = false;
  }

  #text(): string {
    try {
      return readFileSync(this.#path, 'utf8').replace(/^\uFEFF/, '');
    } catch (thrown) {
      const { code, message } = thrown as NodeJS.ErrnoException;
      if (code === 'ENOENT' || code === 'ENOTDIR') return '';
      // To go on would make every known host a new one.
      throw new ConnectionError(`Cannot check host keys: ${message}`);
    }
  }
}

/** The type that a public key in SSH's wire format begins with. */
export function keyType(key: Buffer): string {
  return key.length < 4 ? '' : key.toString('latin1', 4, 4 + key.readUInt32BE(0));
}

export function fingerprint(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

function nameMatcher(names: string): KnownHost['matches'] {
  if (!names.startsWith('|')) return patternMatcher(names.toLowerCase().split(','));
  const [, version, salt = '', digest] = names.split('|');
  const saltBytes = Buffer.from(salt, 'base64');
  return (name) => version === '1' && hash(saltBytes, name) === digest;
}

function hash(salt: Buffer, name: string): string {
  return createHmac('sha1', salt).update(name).digest('base64');
}
