import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { toError, UsageError } from '@fig-deploy/core';
import { identities, keyFile, mistypedKey } from './keys.ts';

/** Encrypts to age's armored form, which survives version control and editors. */
export async function encrypt(
  bytes: Uint8Array,
  lock: { readonly passphrase: string } | { readonly recipients: readonly string[] },
): Promise<Uint8Array> {
  const { armor, Encrypter } = await import('age-encryption');
  const encrypter = new Encrypter();
  if ('passphrase' in lock) encrypter.setPassphrase(lock.passphrase);
  for (const recipient of 'recipients' in lock ? lock.recipients : []) {
    try {
      encrypter.addRecipient(recipient);
    } catch {
      // It may be a private key, given by mistake.
      const shown = recipient.startsWith('age1') ? recipient : `${recipient.slice(0, 12)}...`;
      throw new UsageError(`${shown} is not an age public key (age1...). SSH keys and plugins are not supported.`);
    }
  }
  return Buffer.from(armor.encode(await encrypter.encrypt(bytes)));
}

/** The public keys of the user's own private keys. */
export async function ownRecipients(): Promise<string[]> {
  const { identityToRecipient } = await import('age-encryption');
  return Promise.all(identities().map((key) => identityToRecipient(key))).catch(() => {
    throw mistypedKey();
  });
}

/** Writes a new private key to the key file, which must not exist, and gives its public key. */
export async function createKey(): Promise<string> {
  const { generateX25519Identity, identityToRecipient } = await import('age-encryption');
  const identity = await generateX25519Identity();
  const recipient = await identityToRecipient(identity);
  const file = keyFile();
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, `# public key: ${recipient}\n${identity}\n`, { flag: 'wx', mode: 0o600 });
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new UsageError(
      exists ? `${file} exists already, and is kept.` : `Cannot write ${file}: ${toError(error).message}`,
    );
  }
  return recipient;
}
