import { COMMAND_ARGUMENTS, type Settings } from '../arguments/global.ts';
import { runToEnd } from '../deploy/block.ts';
import { HostStop } from '../deploy/control.ts';
import { contextOf, type DeployFunction } from '../deploy/deploy.ts';
import { createRecorder, type DeployScope } from '../deploy/scope.ts';
import { watched } from '../deploy/watched.ts';
import { OperationHandle } from '../operations/handle.ts';
import type { OperationRun } from '../operations/operation-run.ts';
import { StepRecord } from './step.ts';
import { takeTurn } from './turn.ts';

/** Calls `fn` in a scope where each operation runs as soon as the one before it has, and can be awaited. */
export async function runImmediately(parent: OperationRun, outer: DeployScope, fn: DeployFunction): Promise<void> {
  const { host } = parent;
  let previous = Promise.resolve();

  const execute = async (run: OperationRun): Promise<OperationHandle> => {
    if (recorder.missed.length > 0) run.deselected = 'an earlier operation failed';
    parent.nested ??= [];
    parent.nested.push(run);
    new StepRecord([run]);
    await takeTurn(run);
    host.handlers.watchLate(run);
    if (run.outcome?.error && !run.outcome.ignored) throw run.outcome.error;
    return new OperationHandle(run);
  };

  const recorder = createRecorder((run) => {
    const { promise, done } = watched(
      previous.then(() => execute(run)),
      (error) => recorder.missed.push(error),
    );
    previous = done;
    recorder.unfinished.push(done);
    // biome-ignore lint/suspicious/noThenProperty: only here can a handle be awaited
    return Object.assign(new OperationHandle(run), { then: promise.then });
  }, true);

  const scope = { ...outer, recorder, block: undefined };
  try {
    await runToEnd(scope, () => fn(contextOf(scope)));
  } catch (error) {
    if (!(error instanceof HostStop)) throw error;
    host.stopReason = error.message;
    host.stoppedInTurn = true;
  }
  // The function caught these, so the host survived them.
  for (const run of parent.nested ?? []) if (run.outcome?.error) run.outcome = { ...run.outcome, ignored: true };
}

/** What an `atRuntime` passes on to its operations. Its conditions, retries and handlers are about the block itself. */
export function inheritedSettings(given: Settings): Settings {
  const passes = (key: string): boolean => key in COMMAND_ARGUMENTS || key === 'delegateTo' || key === 'ignoreErrors';
  return Object.fromEntries(Object.entries(given).filter(([key]) => passes(key)));
}
