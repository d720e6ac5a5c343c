import { checkArguments, GLOBAL_ARGUMENTS, task } from '@fig-deploy/core';
import { SWITCH, type SwitchArguments, splitGlobals, versionArg } from './arguments.ts';
import { switching } from './go-live.ts';

export interface RollbackArguments extends SwitchArguments {
  /** The version to go to. By default the last good one, and so one further back with each run. */
  readonly to?: string;
}

const ARGUMENTS = { ...SWITCH, to: versionArg.optional() };

const goLive = switching('releases.rollback');

/**
 * Moves the link `current` back to an earlier release of `releases.deploy`, in a transaction. Releases that failed, and
 * those that a rollback has left, are passed over. Await it if `check` is async.
 * @example
 * const restart = handler('Restart', () => systemd.service({ service: 'app', restarted: true }));
 * releases.rollback({ path: '/srv/app', notify: restart });
 */
export function rollback(args: RollbackArguments): Promise<void> | void {
  const { name, notify, globals, own } = splitGlobals('releases.rollback', args);
  const { path, to, check } = checkArguments('releases.rollback', ARGUMENTS, own, Object.keys(GLOBAL_ARGUMENTS));
  return task(name ?? `Roll back ${path}`, globals, () => goLive({ path, version: to, notify, check })) as
    | Promise<void>
    | undefined;
}
