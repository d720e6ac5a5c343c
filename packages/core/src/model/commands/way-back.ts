import { ArgumentError } from '../../errors.ts';
import type { Call } from '../operations/call.ts';
import type { Area } from './areas.ts';
import type { Work } from './command.ts';
import { isShellCommand, type ShellCommand, sh } from './shell.ts';

/** How a transaction takes a command back. Its scripts are stored on the host, and may have to run more than once. */
export interface WayBack {
  /**
   * Saves, before the command runs, what `undo` needs in the empty directory `$kept`. What it puts in `$kept/linked` may
   * change meanwhile. With it, both run as the owner of the journal, and not as the command's user.
   */
  readonly keep?: ShellCommand;
  /** Prints the KiB that `keep` would take in `$kept`, as numbers to be added up. */
  readonly room?: ShellCommand;
  /** The last command's runs first. */
  readonly undo?: ShellCommand;
  /** What `undo` restores. Should it fail, no earlier command's `undo` touches that. */
  readonly areas?: readonly Area[];
  /** Runs once everything is undone, in the order of the commands: a restart, say. */
  readonly again?: ShellCommand;
  /** Names a service. If the first command on it had no `again`, it was down, and no later one's `again` counts. */
  readonly subject?: string;
}

export function wayBackOf(work: Work): WayBack | undefined {
  if (work.kind !== 'shell') return undefined;
  const { undo, wayBack } = work.options;
  if (undo === undefined) return wayBack?.(work);
  if (typeof undo !== 'string' && !isShellCommand(undo))
    throw new ArgumentError('`undo` must be a shell command: a string, or one made by sh.');
  return { undo: typeof undo === 'string' ? sh.raw(undo) : undo };
}

export function mayChange({ options }: Work): boolean {
  return options.changedWhen !== false;
}

/** Whether a command of a call in a transaction would stay done if that failed. A handler's are run again instead. */
export function isIrreversible({ scope, host, target }: Call, work: Work): boolean {
  if (!scope.transaction || scope.handler !== undefined || !mayChange(work)) return false;
  return target !== host || !wayBackOf(work);
}
