import { readFileSync } from 'node:fs';
import type { ParsedKey } from 'ssh2';
import { stringReader } from './agent.ts';
import type { Library } from './library.ts';

export type KeyFile =
  | { readonly kind: 'missing' }
  /** Unreadable, or of a kind that ssh2 lacks. The agent may still hold its private half. */
  | { readonly kind: 'unusable'; readonly publicKey?: ParsedKey; readonly reason: string }
  | { readonly kind: 'plain'; readonly publicKey: ParsedKey; readonly privateKey: ParsedKey }
  | { readonly kind: 'encrypted'; readonly publicKey?: ParsedKey; readonly content: Buffer };

export function readKeyFile(path: string, ssh2: Library): KeyFile {
  const beside = (): ParsedKey | undefined => attempt(() => parseKey(readFileSync(`${path}.pub`), ssh2));
  let content: Buffer;
  try {
    content = readFileSync(path);
  } catch (thrown) {
    const { code, message } = thrown as NodeJS.ErrnoException;
    const publicKey = beside();
    return code === 'ENOENT' && !publicKey ? { kind: 'missing' } : { kind: 'unusable', publicKey, reason: message };
  }
  const key = ssh2.utils.parseKey(content);
  if (key instanceof Error) {
    const embedded = attempt(() => embeddedPublicKey(content));
    const publicKey = embedded ? parseKey(embedded, ssh2) : beside();
    if (/no passphrase given/.test(key.message) && (publicKey || !embedded))
      return { kind: 'encrypted', publicKey, content };
    return { kind: 'unusable', publicKey, reason: 'ssh2 cannot read this kind of key' };
  }
  if (key?.isPrivateKey()) return { kind: 'plain', publicKey: key, privateKey: key };
  return { kind: 'unusable', publicKey: key, reason: 'it is a public key' };
}

export function parseKey(content: Buffer, ssh2: Library, passphrase?: string): ParsedKey | undefined {
  const key = attempt(() => ssh2.utils.parseKey(content, passphrase));
  return key instanceof Error ? undefined : key;
}

// OpenSSH's own format leaves the public half unencrypted, after the cipher, the KDF and the number of keys.
function embeddedPublicKey(content: Buffer): Buffer | undefined {
  const [, encoded] = /BEGIN OPENSSH PRIVATE KEY-----([^-]*)/.exec(content.toString()) ?? [];
  if (!encoded) return undefined;
  const bytes = Buffer.from(encoded, 'base64');
  const magic = 'openssh-key-v1\0'.length;
  const next = stringReader(bytes, magic);
  const header = [next(), next(), next()].reduce((length, field) => length + 4 + field.length, magic);
  return stringReader(bytes, header + 4)();
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
