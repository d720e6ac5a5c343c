import { toError, UsageError } from '@fig-deploy/core';
import type { Decrypter } from 'age-encryption';
import { asciiText, filledLines, isArmored, isVault } from './format.ts';
import { identities, keyFile, mistypedKey } from './keys.ts';
import { passphraseFor } from './passphrase.ts';
import { openVault } from './vault.ts';

/** Decrypts a file in memory, with the user's keys or passphrase. `file` names it in errors. */
export async function decrypt(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  if (isVault(bytes)) return openVault(asciiText(bytes), file);
  const { armor, Decrypter } = await import('age-encryption');
  try {
    const binary = isArmored(bytes) ? armor.decode(filledLines(asciiText(bytes)).join('\n')) : bytes;
    const decrypter = new Decrypter();
    const refusal = hasPassphrase(binary) ? await addPassphrase(decrypter, file) : addIdentities(decrypter);
    return await decrypter.decrypt(binary).catch((error: Error) => {
      throw error.message.startsWith('no identity matched') ? new UsageError(refusal) : error;
    });
  } catch (error) {
    const { message } = toError(error);
    const cause = error instanceof UsageError ? message : `it is damaged (${message}). Restore it from a copy.`;
    throw new UsageError(`Cannot decrypt ${file}: ${cause}`);
  }
}

// A passphrase is always a file's only recipient.
function hasPassphrase(binary: Uint8Array): boolean {
  return asciiText(binary.subarray(0, 32)).includes('\n-> scrypt ');
}

// These two give what to say if the file does not open.
async function addPassphrase(decrypter: Decrypter, file: string): Promise<string> {
  decrypter.addPassphrase(await passphraseFor(file));
  return 'the passphrase is wrong.';
}

function addIdentities(decrypter: Decrypter): string {
  const keys = identities();
  const where = `${keyFile()}, or set FIG_AGE_KEY or FIG_AGE_KEY_FILE.`;
  if (keys.length === 0) throw new UsageError(`there is no key. Put it in ${where}`);
  try {
    for (const key of keys) decrypter.addIdentity(key);
  } catch {
    throw mistypedKey();
  }
  return `it was not encrypted for any of your keys. Put the right one in ${where}`;
}
