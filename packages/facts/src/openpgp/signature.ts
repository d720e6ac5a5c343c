/** What a key's signature on itself says about its life. Times are in seconds. */
export interface SelfSignature {
  readonly signedAt: number;
  /** From the key's creation. 0 is for ever. */
  readonly lifetime: number;
}

// Certifications of an identity, the binding of a subkey, and a signature directly on the key.
const ABOUT_A_KEY = [0x10, 0x11, 0x12, 0x13, 0x18, 0x1f];
const CREATED = 2;
const LIFETIME = 9;
const ISSUER_ID = 16;
const ISSUER_FINGERPRINT = 33;

/** Reads a signature packet (RFC 9580, section 5.2.3) if it says that this key made it. It is not verified. */
export function readSelfSignature(body: Buffer, fingerprint: string): SelfSignature | undefined {
  const [version, type = 0] = body;
  if ((version !== 4 && version !== 6) || !ABOUT_A_KEY.includes(type)) return undefined;
  const width = version === 4 ? 2 : 4;
  const hashedEnd = 4 + width + numberIn(body.subarray(4, 4 + width));
  const otherEnd = hashedEnd + width + numberIn(body.subarray(hashedEnd, hashedEnd + width));
  const hashed = subpackets(body.subarray(4 + width, hashedEnd));
  const other = subpackets(body.subarray(hashedEnd + width, otherEnd));
  const issuer = hashed.get(ISSUER_FINGERPRINT)?.subarray(1) ?? hashed.get(ISSUER_ID) ?? other.get(ISSUER_ID);
  if (!issuer || !fingerprint.endsWith(issuer.toString('hex').toUpperCase())) return undefined;
  return { signedAt: numberIn(hashed.get(CREATED)), lifetime: numberIn(hashed.get(LIFETIME)) };
}

export function numberIn(bytes: Buffer | undefined): number {
  return bytes?.reduce((sum, byte) => sum * 256 + byte, 0) ?? 0;
}

function subpackets(area: Buffer): Map<number, Buffer> {
  const found = new Map<number, Buffer>();
  for (let rest = area; rest.length > 0; ) {
    const [first = 0, second = 0] = rest;
    const start = first < 192 ? 1 : first < 255 ? 2 : 5;
    const length = [first, ((first - 192) << 8) + second + 192][start - 1] ?? numberIn(rest.subarray(1, 5));
    found.set((rest[start] ?? 0) & 0x7f, rest.subarray(start + 1, start + length));
    rest = rest.subarray(start + length);
  }
  return found;
}
