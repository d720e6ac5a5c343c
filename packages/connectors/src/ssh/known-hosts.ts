import { createHash } from 'node:crypto';
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ConnectionError, hashedName, type KnownHostsEntry, keyType, parseKnownHostsLine } from '@fig-deploy/core';

export interface KnownHost extends KnownHostsEntry {
  readonly file: string;
  readonly line: number;
}

export function parseKnownHosts(text: string, file: string): KnownHost[] {
  return text.split('\n').flatMap((content, index) => {
    const entry = parseKnownHostsLine(content);
    return entry ? { ...entry, file, line: index + 1 } : [];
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
    const rest = `${keyType(key)} ${key.toString('base64')}\n`;
    const line = this.#lines++ + Number(this.#unfinished);
    this.entries.push(...parseKnownHosts(`${name} ${rest}`, this.#path).map((entry) => ({ ...entry, line })));
    mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
    this.endLastLine();
    appendFileSync(this.#path, `${hashed ? hashedName(name) : name} ${rest}`);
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

export function fingerprint(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}
