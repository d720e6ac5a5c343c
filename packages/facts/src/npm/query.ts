import { arg, type FactOutput, type ShellCommand, sh } from '@fig-deploy/core';
import { pathWord } from '../files/path.ts';
import { parseJson } from '../packaging/listing.ts';

export const NPM_DIRECTORY = {
  /** The project's folder. Without it, the global packages. */
  directory: arg.name().optional(),
};

export function npmPlace(directory: string | undefined): ShellCommand {
  return directory === undefined ? sh`--global` : sh`--prefix=${pathWord(directory)}`;
}

/** npm exits with 1 for findings too, such as an outdated dependency, and with 254 for ENOENT. Its reply tells. */
export const NPM_EXIT_CODES = [0, 1, 254];

export function npmQuery(words: readonly string[], directory: string | undefined): ShellCommand {
  const guard = directory === undefined ? [] : sh`[ -d ${pathWord(directory)} ] || exit 0;`;
  return sh`${guard} npm ${words} ${npmPlace(directory)} --json --no-update-notifier --logs-max=0`;
}

export function npmReply<T>({ stdout }: FactOutput): T {
  const reply = parseJson<T & { error?: { code?: string; summary?: string } }>(stdout.toString());
  // ENOENT is a global prefix in which nothing has been installed yet.
  if (reply.error?.code === 'ENOENT') return {} as T;
  if (reply.error?.summary && reply.error.code !== 'ELSPROBLEMS') throw new Error(reply.error.summary);
  return reply;
}
