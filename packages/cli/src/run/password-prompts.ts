import { type Inventory, secret, UsageError } from '@fig-deploy/core';
import type { Flags } from '../arguments/flags.ts';
import { askOnTerminal } from '../output/prompt.ts';
import type { Screen } from '../output/screen.ts';

const PROMPTS = [
  { flag: 'ssh-key-password-prompt', key: 'ssh_key_password', question: 'Passphrase of the SSH key: ' },
  { flag: 'ssh-password-prompt', key: 'ssh_password', question: 'SSH password: ' },
  { flag: 'use-sudo-password', key: 'sudoPassword', question: 'sudo password: ' },
] as const;

/** Asks what the flags say to ask before connecting, and lays the answers over the hosts' data. */
export async function askForPasswords(screen: Screen, flags: Flags, inventory: Inventory): Promise<void> {
  for (const { flag, key, question } of PROMPTS.filter((prompt) => flags[prompt.flag])) {
    const answer = await askOnTerminal(screen, question, { secret: true });
    if (!answer) {
      const why = answer === undefined ? 'needs a terminal to ask on' : 'got an empty answer';
      throw new UsageError(`--${flag} ${why}. Leave it out, and set ${key} in the hosts' data.`);
    }
    inventory.addOverrideData({ [key]: secret(answer) }, `--${flag}`);
  }
}
