import { createHash, pbkdf2Sync } from 'node:crypto';

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

const CACHING_SHA2 = /^\$A\$(?<thousands>[\dA-F]{3})\$(?<salt>.{20})(?<digest>.{43})$/s;
const PBKDF2 = /^\$B\$(?<thousands>[\dA-F]{3})\$(?<salt>.{20})(?<digest>.{88})$/s;
const SHA256 = /^\$5\$(?<salt>.{20})\$(?<digest>.{43})$/s;

/** Whether a hash is that of the password; `undefined` for a kind of hash that is not known here. */
export function isPassword(hash: Buffer, password: string): boolean | undefined {
  const text = hash.toString('latin1');
  // MariaDB writes `invalid` for a password that nothing matches.
  if (/^(\*[\dA-F]{40}|invalid|)$/i.test(text)) return text.toUpperCase() === nativeHash(password);
  const {
    thousands = '5',
    salt,
    digest,
  } = (CACHING_SHA2.exec(text) ?? PBKDF2.exec(text) ?? SHA256.exec(text))?.groups ?? {};
  if (!salt) return undefined;
  const rounds = Number.parseInt(thousands, 16) * 1000;
  const input = [Buffer.from(password), Buffer.from(salt, 'latin1'), rounds] as const;
  return digest === (PBKDF2.test(text) ? pbkdf2Sync(...input, 64, 'sha512').toString('base64') : sha256Crypt(...input));
}

export function nativeHash(password: string): string {
  const once = createHash('sha1').update(password).digest();
  return `*${createHash('sha1').update(once).digest('hex').toUpperCase()}`;
}

/** The digest of crypt(3)'s `$5$` scheme. MySQL gives it a longer salt than crypt(3) takes. */
export function sha256Crypt(password: Buffer, salt: Buffer, rounds: number): string {
  const none = Buffer.alloc(0);
  const alternate = sha256(password, salt, password);
  const bits = [...password.length.toString(2)].reverse().map((bit) => (bit === '1' ? alternate : password));
  let digest = sha256(password, salt, Buffer.alloc(password.length, alternate), ...bits);
  const key = Buffer.alloc(password.length, sha256(Buffer.alloc(password.length ** 2, password)));
  const spice = Buffer.alloc(salt.length, sha256(Buffer.alloc(salt.length * (16 + digest.readUInt8(0)), salt)));
  for (let round = 0; round < rounds; round++) {
    const [first, last] = round % 2 ? [key, digest] : [digest, key];
    digest = sha256(first, round % 3 ? spice : none, round % 7 ? key : none, last);
  }
  // The scheme takes the bytes three at a time, in this order.
  const groups = [...Array(10).keys()].map((at) => [0, 10, 20].map((offset) => (at * 21 + offset) % 30));
  return [...groups, [31, 30]]
    .flatMap((group) => {
      const value = group.reduce((sum, at) => sum * 256 + digest.readUInt8(at), 0);
      return Array.from({ length: group.length + 1 }, (_, at) => ALPHABET[(value >> (6 * at)) & 63]);
    })
    .join('');
}

function sha256(...parts: Buffer[]): Buffer {
  return createHash('sha256').update(Buffer.concat(parts)).digest();
}
