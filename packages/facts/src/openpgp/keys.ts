import { createHash } from 'node:crypto';
import { dearmor } from './armor.ts';

export interface PublicKey {
  /** In upper-case hexadecimal. */
  readonly fingerprint: string;
  readonly subkeys: string[];
  /** The key with its identities, signatures and subkeys. */
  readonly packets: Buffer[];
}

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

// RFC 9580, section 4.2.
function readPacket(data: Buffer): { tag: number; start: number; end: number } | undefined {
  const [first = 0, second = 0, third = 0] = data;
  if (!(first & 0x80)) return undefined;
  const tag = first & 0x40 ? first & 0x3f : (first >> 2) & 0x0f;
  const number = (from: number, to: number): number =>
    data.subarray(from, to).reduce((sum, byte) => sum * 256 + byte, 0);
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
