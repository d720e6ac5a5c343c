import { spawnSync } from 'node:child_process';
import { createDecipheriv, createHmac, pbkdf2Sync } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { secret, toError, UsageError } from '@fig-deploy/core';

const HEADER = /^\s*\$ANSIBLE_VAULT;1\.[12];AES256(;.*)?\s/;
const ROUNDS = 10_000;

// A script may ask a person or a key store, so it runs once, even if it fails.
let configuredFile: string | undefined;
const passwords = new Map<string, Buffer | UsageError>();

/** Decrypts what `ansible-vault` wrote: AES-256-CTR with an HMAC, under keys from PBKDF2. `what` names it in errors. */
export function openVault(text: string, what: string): Buffer {
  const refusal = (cause: string): UsageError => new UsageError(`Cannot decrypt ${what}: ${cause}`);
  const [salt, signature, body] = fromHex(text.replace(HEADER, '').replace(/\s/g, ''))
    .toString()
    .split('\n')
    .map(fromHex);
  if (!salt || !signature || !body) throw refusal('it is damaged, or is not Ansible Vault 1.1 or 1.2 with AES256.');
  const file = process.env.ANSIBLE_VAULT_PASSWORD_FILE || configuredFile;
  if (!file) throw refusal('it is in Ansible Vault. Set ANSIBLE_VAULT_PASSWORD_FILE.');
  const keys = pbkdf2Sync(passwordFrom(file), salt, ROUNDS, 80, 'sha256');
  if (!createHmac('sha256', keys.subarray(32, 64)).update(body).digest().equals(signature)) {
    throw refusal(`the password from ${file} is wrong, or the text is damaged.`);
  }
  const padded = createDecipheriv('aes-256-ctr', keys.subarray(0, 32), keys.subarray(64)).update(body);
  return padded.subarray(0, padded.length - (padded.at(-1) ?? 0));
}

/** Names the password file for when the environment does not, as ansible.cfg may. */
export function useVaultPasswordFile(file: string | undefined): void {
  configuredFile = file;
}

function passwordFrom(file: string): Buffer {
  const password = passwords.get(file) ?? readPassword(file);
  passwords.set(file, password);
  if (password instanceof UsageError) throw password;
  return password;
}

function readPassword(file: string): Buffer | UsageError {
  try {
    const bytes = readOrRun(resolve(file.replace(/^~(?=\/)/, homedir())));
    const password = Buffer.from(bytes.toString('latin1').replace(/^[ \t-\r]+|[ \t-\r]+$/g, ''), 'latin1');
    if (password.length === 0) throw new Error(`${file} gives an empty password.`);
    secret(password.toString());
    return password;
  } catch (error) {
    return new UsageError(`ANSIBLE_VAULT_PASSWORD_FILE: ${toError(error).message}`);
  }
}

function readOrRun(path: string): Buffer {
  const bytes = readFileSync(path);
  if (!(statSync(path).mode & 0o111) || bytes.toString('latin1', 0, 2) !== '#!') return bytes;
  const { error, status, signal, stdout } = spawnSync(path, { stdio: ['inherit', 'pipe', 'inherit'] });
  if (error || status !== 0)
    throw error ?? new Error(`${path} ${signal ? `was ended by ${signal}` : `exited with code ${status}`}.`);
  return stdout;
}

function fromHex(text: string): Buffer {
  return Buffer.from(text, 'hex');
}
