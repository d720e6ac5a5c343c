import { UsageError } from '@fig-deploy/core';
import * as encryption from '@fig-deploy/encryption';
import { toggle } from '../arguments/flag.ts';
import { EXIT } from '../run/exit-codes.ts';
import { type Command, parse } from './command.ts';
import { readInput, replaceFile, STDIN } from './secret-files.ts';

const FLAGS = { 'in-place': toggle('Replace each file with its content, readable only by you') };

export const decrypt: Command = {
  name: 'decrypt',
  inventory: false,
  usage: 'decrypt <file>...',
  summary: 'Print the content of files encrypted with age or Ansible Vault',
  details: 'Deploys decrypt in memory by themselves: this is for reading and editing. "-" reads stdin.',
  groups: [],
  flags: FLAGS,
  async run(invocation) {
    const { screen } = invocation;
    const { words, tail, flags } = parse(invocation, FLAGS);
    const files = [...words, ...tail];
    const inPlace = flags['in-place'];
    if (files.length === 0) throw new UsageError('decrypt needs a file.');
    if (inPlace && files.includes(STDIN)) throw new UsageError('--in-place needs a file, not "-".');
    if (flags.json && !inPlace) throw new UsageError('--json needs --in-place, since the content takes stdout.');
    const results = [];
    for (const file of files) {
      const bytes = await readInput(file);
      if (!encryption.isEncrypted(bytes)) throw new UsageError(`${file} is not encrypted with age or Ansible Vault.`);
      results.push({ file, bytes: await encryption.decrypt(bytes, file) });
    }
    for (const { file, bytes } of results) {
      if (inPlace) await replaceFile(file, bytes, 0o700);
      else screen.bytes(bytes);
    }
    if (inPlace) screen.print('stderr', [`Decrypted ${files.join(', ')}. Encrypt again before you commit.`]);
    if (flags.json) screen.document({ decrypted: files });
    return EXIT.success;
  },
};
