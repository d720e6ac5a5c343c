import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { secret, toError, UsageError } from '@fig-deploy/core';
import { asciiText, filledLines } from './format.ts';

export function keyFile(): string {
  const { FIG_AGE_KEY_FILE, XDG_CONFIG_HOME } = process.env;
  return FIG_AGE_KEY_FILE || join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'fig-deploy', 'age-key.txt');
}

/** The user's private keys: those in `FIG_AGE_KEY`, then those in the key file. */
export function identities(): string[] {
  const { FIG_AGE_KEY, FIG_AGE_KEY_FILE } = process.env;
  const file = keyFile();
  return [
    ...(FIG_AGE_KEY ? parseIdentities(FIG_AGE_KEY, 'FIG_AGE_KEY') : []),
    ...(FIG_AGE_KEY_FILE || existsSync(file) ? parseIdentities(readKeyFile(file), file) : []),
  ];
}

export function readKeyFile(file: string): string {
  try {
    return asciiText(readFileSync(file));
  } catch (error) {
    throw new UsageError(`Cannot read the key file ${file}: ${toError(error).message}`);
  }
}

/** The keys in a text that has one a line, and comments. */
export function keyLines(text: string): string[] {
  return filledLines(text).filter((line) => !line.startsWith('#'));
}

function parseIdentities(text: string, source: string): string[] {
  const keys = keyLines(text);
  if (keys.length === 0 || !keys.every((key) => /^AGE-SECRET-KEY-(PQ-)?1[0-9A-Z]+$/.test(key))) {
    throw new UsageError(
      `${source} must hold age private keys (AGE-SECRET-KEY-1...), one a line. ` +
        'SSH keys, plugins and key files with a passphrase are not supported.',
    );
  }
  return keys.map(secret);
}

/** In place of the library's message, which would quote the key. */
export function mistypedKey(): UsageError {
  return new UsageError(`a private key is mistyped or cut short. Check FIG_AGE_KEY and ${keyFile()}.`);
}
