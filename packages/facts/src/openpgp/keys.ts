import { createHash } from 'node:crypto';
import { dearmor } from './armor.ts';
import { numberIn, readSelfSignature } from './signature.ts';

export interface PublicKey {
  /** In upper-case hexadecimal. */
  readonly fingerprint: string;
  readonly subkeys: string[];
  /** The key with its identities, signatures and subkeys. */
  readonly packets: Buffer[];
}

const SIGNATURE = 2;
const PRIMARY = 6;
const SUBKEY = 14;
const SECRET = 5;

/** The public keys in armored or binary data; none if it is anything else. Signatures are left to apt and rpm. */
export function readKeys(data: Buffer): PublicKey[] {
  const keys: PublicKey[] = [];
  for (let rest = dearmor(data); rest.length > 0; ) {
    const packet = readPacket(rest);
    if (!packet || packet.tag === SECRET) return [];
    const { tag, start, end } = packet;
    if (tag === PRIMARY) keys.push({ fingerprint: fingerprintOf(rest.subarray(start, end)), subkeys: [], packets: [] });
    if (tag === SUBKEY) keys.at(-1)?.subkeys.push(fingerprintOf(rest.subarray(start, end)));
    keys.at(-1)?.packets.push(rest.subarray(0, end));
    rest = rest.subarray(end);
  }
  return keys;
}

/**
 * When a key was last signed by its owner, as on a renewal, and when it stops being of use: when it expires, or the last
 * of its subkeys does. Both are in seconds since 1970.
 */
export function lifeOf({ fingerprint, packets }: PublicKey): { renewedAt: number; expiresAt: number } {
  const parts: { createdAt: number; signedAt: number; lifetime: number }[] = [];
  for (const packet of packets) {
    const { tag, start } = readPacket(packet) ?? {};
    const body = packet.subarray(start);
    if (tag === PRIMARY || tag === SUBKEY)
      parts.push({ createdAt: numberIn(body.subarray(1, 5)), signedAt: 0, lifetime: 0 });
    const signature = tag === SIGNATURE ? readSelfSignature(body, fingerprint) : undefined;
    const part = parts.at(-1);
    if (part && signature && signature.signedAt >= part.signedAt) Object.assign(part, signature);
  }
  const [own = Infinity, ...subkeys] = parts.map(({ createdAt, lifetime }) =>
    lifetime ? createdAt + lifetime : Infinity,
  );
  return {
    renewedAt: Math.max(...parts.map(({ signedAt }) => signedAt)),
    expiresAt: subkeys.length > 0 ? Math.min(own, Math.max(...subkeys)) : own,
  };
}

// RFC 9580, section 4.2.
function readPacket(data: Buffer): { tag: number; start: number; end: number } | undefined {
  const [first = 0, second = 0, third = 0] = data;
  if (!(first & 0x80)) return undefined;
  const tag = first & 0x40 ? first & 0x3f : (first >> 2) & 0x0f;
  const number = (from: number, to: number): number => numberIn(data.subarray(from, to));
  const found = (start: number, length: number): ReturnType<typeof readPacket> =>
    start + length <= data.length ? { tag, start, end: start + length } : undefined;

  if (!(first & 0x40)) {
    const start = 1 + 2 ** (first & 3);
    return found(start, number(1, start));
  }
  if (second < 192) return found(2, second);
  if (second < 224) return found(3, ((second - 192) << 8) + third + 192);
  return second === 255 ? found(6, number(2, 6)) : undefined;
}

// RFC 9580, section 5.5.4.
function fingerprintOf(body: Buffer): string {
  const [version = 4] = body;
  const prefix = Buffer.alloc(version > 4 ? 5 : 3, 0x95 + Math.max(version, 4));
  prefix.writeUIntBE(body.length, 1, prefix.length - 1);
  return createHash(version > 4 ? 'sha256' : 'sha1')
    .update(prefix)
    .update(body)
    .digest('hex')
    .toUpperCase();
}
