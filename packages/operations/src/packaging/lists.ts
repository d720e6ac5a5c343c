import {
  type CommandResult,
  type Host,
  type OperationContext,
  type ShellCommand,
  UnknownError,
} from '@fig-deploy/core';
import { PACKAGE_LISTS } from '@fig-deploy/facts';
import { expectation, foreseen } from '../foreseen.ts';

/** Marks the command that refreshes a manager's package lists, which is no change that a restart should follow. */
export function refreshLists(scope: string, command: ShellCommand): ShellCommand {
  return command.with({
    label: `refresh the ${scope} package lists`,
    changedWhen: false,
    effects: [expectation([scope], true)],
    partialEffects: true,
    touches: PACKAGE_LISTS,
    // It needs no approval, so a cache may grow old between the plan and the run.
    terms: () => [],
  });
}

/** For `failedWhen`: warns of each line that says that a repository was skipped, which is no failure. */
export function warnOfSkipped({ host, state }: OperationContext, { stderr }: CommandResult, pattern: RegExp): false {
  for (const line of stderr.match(pattern) ?? []) state.warn(`The package lists may be out of date. ${line}`, host);
  return false;
}

/** Whether, in a preview, an earlier command is still to refresh the lists. */
export async function listsWillChange(host: Host, scope: string): Promise<boolean> {
  return (await foreseen<boolean>(host))([scope]) === true;
}

/** Finding nothing newer in lists that are about to be replaced says nothing about the real run. */
export async function reportUpToDate(host: Host, scope: string): Promise<void> {
  if (await listsWillChange(host, scope))
    throw new UnknownError('nothing is newer in the present package lists, but they are refreshed first');
  host.noop('already up to date');
}
