import type { CommandResult } from './command.ts';
import type { ShellCommand } from './shell.ts';

/** A command's work in a form that can be prepared on the host ahead of its turn, along with others. */
export interface StagedPart {
  readonly stager: Stager;
  /** Equal for parts that do exactly the same. */
  readonly key: string;
  /** The bytes that staging it sends. */
  readonly size: number;
  /** Its commit sees for itself whether the host has changed, so the facts behind it may be of any age. */
  readonly guarded: boolean;
}

export interface Stager {
  /** A test of whether a part can be staged together with those that it was given before. */
  fitter(): (part: StagedPart) => boolean;
  /** Prepares and checks them where nobody can see them. `run` gives a result whatever the exit code. */
  stage(parts: readonly StagedPart[], run: (command: ShellCommand) => Promise<CommandResult>): Promise<Stage>;
}

export interface Stage {
  /** Without this, nothing may be committed. */
  readonly ready: boolean;
  /** Puts one part in place and checks that it is there. Or it changes nothing, and exits with its command's `staleExitCode`. */
  commit(at: number): ShellCommand;
  /** Removes whatever has not been committed. */
  readonly discard: ShellCommand;
}
