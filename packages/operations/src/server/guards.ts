import { arg, type CommandResult, type Host, type OutputOf } from '@fig-deploy/core';
import { facts, pathArg, Succeeds } from '@fig-deploy/facts';

type Verdict = (result: CommandResult) => boolean;

/** The arguments that tell when a command of the user's own has to run, and what its result means. */
export const GUARDS = {
  /** Do nothing if this path exists. */
  creates: pathArg().optional(),
  /** Do nothing unless this path exists. */
  removes: pathArg().optional(),
  /** Do nothing if this command succeeds. It also runs under `--dry`, perhaps more than once, so it must change nothing. */
  unless: arg.command().optional(),
  /** `false` if running is never a change, or a function that tells from each command's `exitCode`, `stdout` and `stderr`. */
  changedWhen: arg
    .union(arg.boolean(), arg.function<Verdict>())
    .transform((value) => (value === true ? undefined : value))
    .optional(),
  /** Tells from each command's `exitCode`, `stdout` and `stderr` whether it failed. The exit code alone then does not. */
  failedWhen: arg.function<Verdict>().optional(),
};

/** Why there is nothing to run, if so. */
export async function reasonToSkip(
  host: Host,
  { creates, removes, unless }: OutputOf<typeof GUARDS>,
): Promise<string | undefined> {
  const exists = async (path: string): Promise<boolean> =>
    (await host.getFact(facts.files.Stat, { path, follow: true })) !== null;
  const [created, remains, done] = await Promise.all([
    creates && exists(creates),
    removes && exists(removes),
    unless && host.getFact(Succeeds, { command: unless }),
  ]);
  if (created) return `${creates} exists`;
  if (remains === false) return `${removes} does not exist`;
  return done ? 'the `unless` command succeeded' : undefined;
}
