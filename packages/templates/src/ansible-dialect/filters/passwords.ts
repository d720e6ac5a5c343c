import { hashSync } from 'bcryptjs';
import { encrypt } from 'unixcrypt';
import type { Filters } from '../../filters/filter.ts';
import { fail } from '../../template-error.ts';
import { asText } from '../../values/markup.ts';
import { asInt } from '../../values/numbers.ts';
import { str } from '../../values/print.ts';
import { takes } from '../../values/signature.ts';
import { truthy } from '../../values/value.ts';
import { drawsFor } from './python-random.ts';

const SALT_LETTERS = './ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const SHA = { saltSize: 16, fewestRounds: 1000, mostRounds: 1_000_000 };
const BCRYPT = { id: '2b', saltSize: 22, fewestRounds: 4, mostRounds: 15 };
// A hash cannot be interrupted, so the most rounds are those that take seconds.
const SCHEMES = new Map([
  ['sha512', { ...SHA, id: '6' }],
  ['sha256', { ...SHA, id: '5' }],
  ['bcrypt', BCRYPT],
  ['blowfish', BCRYPT],
]);

// A hash is slow on purpose, and a step is planned several times.
const hashes = new Map<string, string>();

export const PASSWORD_FILTERS: Filters = {
  password_hash: takes(
    'hashtype? salt? salt_size? rounds? ident?',
    (password, scheme = 'sha512', salt = null, size = null, rounds = null, ident = null) =>
      hashPassword(asText(password), asText(scheme), {
        salt: truthy(salt) ? str(salt) : newSalt(asText(scheme), truthy(size) ? asInt(size) : undefined),
        rounds: truthy(rounds) ? asInt(rounds) : undefined,
        ident: truthy(ident) ? str(ident) : undefined,
      }),
  ),
};

export function newSalt(scheme: string, size = schemeOf(scheme).saltSize): string {
  const below = drawsFor(null);
  return Array.from({ length: size }, () => SALT_LETTERS[below(SALT_LETTERS.length)]).join('');
}

/** What the system's `crypt` gives, as Ansible does where passlib is not installed. */
export function hashPassword(
  password: string,
  name: string,
  { salt = '', rounds, ident }: { salt?: string; rounds?: number; ident?: string },
): string {
  const { id, saltSize, fewestRounds, mostRounds } = schemeOf(name);
  const isBcrypt = id === BCRYPT.id;
  if (!/^[./a-z\d]+$/i.test(salt) || salt.length > saltSize || (isBcrypt && salt.length < saltSize))
    fail(`A salt for ${name} is ${isBcrypt ? '' : 'at most '}${saltSize} letters, digits, dots and slashes.`);
  if (rounds !== undefined && (rounds < fewestRounds || rounds > mostRounds))
    fail(`The rounds for ${name} must be from ${fewestRounds} to ${mostRounds}.`);
  const setting = isBcrypt
    ? `$${ident ?? id}$${String(rounds ?? 12).padStart(2, '0')}$${salt}`
    : `$${id}$${rounds ? `rounds=${rounds}$` : ''}${salt}`;
  const key = `${setting}\0${password}`;
  const hash = hashes.get(key) ?? (isBcrypt ? hashSync : encrypt)(password, setting);
  hashes.set(key, hash);
  return hash;
}

function schemeOf(name: string): typeof BCRYPT {
  return (
    SCHEMES.get(name.replace(/_crypt$/, '')) ??
    fail(`The scheme ${name} is not supported. Use sha512, sha256 or bcrypt.`)
  );
}
