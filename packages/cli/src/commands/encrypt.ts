import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { arg, UsageError } from '@fig-deploy/core';
import * as age from '@fig-deploy/encryption';
import { several, toggle } from '../arguments/flag.ts';
import { shortPath } from '../output/error.ts';
import { EXIT } from '../run/exit-codes.ts';
import { type Command, parse } from './command.ts';
import { readInput, replaceFile, STDIN } from './secret-files.ts';

const RECIPIENTS_FILE = '.age-recipients';

const FLAGS = {
  recipient: several('age1...', 'Also encrypt for this public key', arg.string()),
  passphrase: toggle('Encrypt with a passphrase, in place of keys'),
  'new-key': toggle('First create your private key, and print its public key'),
};

export const encrypt: Command = {
  name: 'encrypt',
  inventory: false,
  usage: 'encrypt <file>...',
  summary: 'Encrypt data files or upload sources in place, with age',
  details: `A file is encrypted for your own keys, and for the public keys in the nearest ${RECIPIENTS_FILE} above it. "-" encrypts stdin to stdout.`,
  groups: [],
  flags: FLAGS,
  async run(invocation) {
    const { screen } = invocation;
    const { words, tail, flags } = parse(invocation, FLAGS);
    const files = [...words, ...tail];
    if (files.length === 0 && !flags['new-key']) throw new UsageError('encrypt needs a file, or --new-key.');
    if (flags.passphrase && (flags.recipient.length > 0 || flags['new-key'])) {
      throw new UsageError('--passphrase excludes --recipient and --new-key: age locks a file with one or the other.');
    }
    if (files.includes(STDIN) && (files.length > 1 || flags.json)) throw new UsageError('"-" needs stdout for itself.');
    const inputs = await Promise.all(files.map(async (file) => ({ file, bytes: await readPlain(file) })));
    const publicKey = flags['new-key'] ? await age.createKey() : undefined;
    if (publicKey) {
      screen.print('stderr', [`Created ${age.keyFile()}. Keep a copy: what it encrypts is lost without it.`]);
      screen.print(files.length > 0 ? 'stderr' : 'stdout', [publicKey]);
    }
    const passphrase = flags.passphrase ? await age.newPassphrase() : undefined;
    // All are encrypted before any is replaced, so that a bad key changes nothing.
    const results = [];
    for (const { file, bytes } of inputs) {
      const lock = passphrase ? { passphrase } : await keysFor(file, flags.recipient);
      results.push({ file, lock, bytes: await age.encrypt(bytes, lock) });
    }
    for (const { file, lock, bytes } of results) {
      if (file === STDIN) screen.bytes(bytes);
      else await replaceFile(file, bytes, 0o777);
      screen.print('stderr', [`Encrypted ${file} ${'whom' in lock ? `for ${lock.whom}` : 'with a passphrase'}.`]);
    }
    if (flags.json) screen.document({ encrypted: files, publicKey });
    return EXIT.success;
  },
};

async function readPlain(file: string): Promise<Buffer> {
  const bytes = await readInput(file);
  if (age.isEncrypted(bytes)) {
    throw new UsageError(
      `${file} is encrypted already. To change its keys, first run: fig-deploy decrypt --in-place ${file}`,
    );
  }
  if (file !== STDIN && existsSync(age.keyFile()) && realpathSync(file) === realpathSync(age.keyFile())) {
    throw new UsageError(`${file} is your key. Encrypted with itself, it could never be read again.`);
  }
  return bytes;
}

async function keysFor(file: string, given: readonly string[]): Promise<{ recipients: string[]; whom: string }> {
  const list = nearestList(dirname(resolve(file)));
  const kinds = [
    { name: 'your key', keys: await age.ownRecipients() },
    { name: `the keys in ${list && shortPath(list)}`, keys: list ? age.keyLines(age.readKeyFile(list)) : [] },
    { name: 'each --recipient', keys: given },
  ].filter(({ keys }) => keys.length > 0);
  if (kinds.length === 0) {
    throw new UsageError(
      'There is no key to encrypt for. Add --new-key to create yours, or --recipient or --passphrase.',
    );
  }
  return {
    recipients: [...new Set(kinds.flatMap(({ keys }) => keys))],
    whom: kinds.map(({ name }) => name).join(' and '),
  };
}

// Never above the repository or, outside one, the working directory: anyone can leave a list in /tmp.
function nearestList(start: string): string | undefined {
  const folders = [start];
  for (let folder = start; dirname(folder) !== folder; folder = dirname(folder)) folders.push(dirname(folder));
  const repository = folders.findIndex((folder) => existsSync(join(folder, '.git')));
  const top = repository >= 0 ? repository : Math.max(0, folders.indexOf(process.cwd()));
  return folders
    .slice(0, top + 1)
    .map((folder) => join(folder, RECIPIENTS_FILE))
    .find((list) => existsSync(list));
}
