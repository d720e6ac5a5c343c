import { secret, UsageError } from '@fig-deploy/core';

/** Gives `undefined` when there is nobody to ask. */
type Ask = (question: string) => Promise<string | undefined>;

let ask: Ask = async () => undefined;
let answer: Promise<string | undefined> | undefined;

export function askForPassphrasesWith(asker: Ask): void {
  ask = asker;
  answer = undefined;
}

/** From the environment, or asked for once and then used for every file. */
export async function passphraseFor(file: string): Promise<string> {
  const given = process.env.FIG_AGE_PASSPHRASE;
  if (given) return secret(given);
  answer ??= ask(`Passphrase for ${file}:`);
  return required(await answer);
}

/** Asked for twice, since a slip would lock the file for good. */
export async function newPassphrase(): Promise<string> {
  const given = process.env.FIG_AGE_PASSPHRASE;
  if (given) return secret(given);
  const first = required(await ask('New passphrase:'));
  if (first !== (await ask('The same again:'))) throw new UsageError('The passphrases differ. Nothing was encrypted.');
  return first;
}

function required(passphrase: string | undefined): string {
  if (!passphrase) throw new UsageError('a passphrase is needed. Set FIG_AGE_PASSPHRASE, or run in a terminal.');
  return secret(passphrase);
}
