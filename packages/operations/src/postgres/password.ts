import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';

const SCRAM = /^SCRAM-SHA-256\$(\d+):([^$]+)\$[^:]+:.+$/;
const MD5 = /^md5[\da-f]{32}$/;
const ITERATIONS = 4096;

/** Whether the server's verifier is that of the password. */
export function isPassword(verifier: string, role: string, password: string): boolean {
  if (isVerifier(password)) return verifier === password;
  const [, iterations, salt] = SCRAM.exec(verifier) ?? [];
  if (!salt) return verifier === `md5${createHash('md5').update(`${password}${role}`).digest('hex')}`;
  // The server uses the password as it is where SASLprep refuses it.
  return [...new Set([saslPrep(password), password])].some(
    (form) => scram(form, Buffer.from(salt, 'base64'), Number(iterations)) === verifier,
  );
}

/** What to send as a password: a verifier, which may safely reach the server's log, unless SASLprep could alter it. */
export function passwordToSend(password: string): string {
  return isVerifier(password) || /\P{ASCII}/u.test(password) ? password : scram(password, randomBytes(16), ITERATIONS);
}

function isVerifier(password: string): boolean {
  return SCRAM.test(password) || MD5.test(password);
}

function saslPrep(password: string): string {
  return password
    .replace(/[\p{Zs}\u200b]/gu, ' ')
    .replace(/[\u00ad\u1806\u2060\ufeff]|\u034f|\u200c|\u200d|[\u180b-\u180d]|[\ufe00-\ufe0f]/g, '')
    .normalize('NFKC');
}

// RFC 5802, in the form that pg_authid holds.
function scram(password: string, salt: Buffer, iterations: number): string {
  const salted = pbkdf2Sync(password, salt, iterations, 32, 'sha256');
  const key = (name: string): Buffer => createHmac('sha256', salted).update(name).digest();
  const stored = createHash('sha256').update(key('Client Key')).digest('base64');
  return `SCRAM-SHA-256$${iterations}:${salt.toString('base64')}$${stored}:${key('Server Key').toString('base64')}`;
}
