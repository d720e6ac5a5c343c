import { COMMAND_ARGUMENTS, type Settings } from '../model/arguments/global.ts';
import { HostStop } from '../model/deploy/control.ts';
import { contextOf, type DeployFunction } from '../model/deploy/deploy.ts';
import { watched } from '../model/deploy/watched.ts';
import type { Call } from '../model/operations/call.ts';
import { OperationHandle } from '../model/operations/handle.ts';
import type { DeployScope } from '../model/scope.ts';
import type { FunctionRecorder } from '../record/recorder.ts';
import type { ApplyContext } from './context.ts';
import { StepProgress } from './step-progress.ts';

export type TakeTurn = (context: ApplyContext, step: StepProgress, call: Call, leftOut?: string) => Promise<void>;

/** Calls `fn` in a scope where each operation runs as soon as the one before it has, and can be awaited. */
export async function runAtOnce(
  context: ApplyContext,
  takeTurn: TakeTurn,
  parent: Call,
  outer: DeployScope,
  fn: DeployFunction,
): Promise<void> {
  const { run, progress, notifier } = context;
  const { outcomes } = progress;
  const nested = progress.nested.get(parent) ?? [];
  progress.nested.set(parent, nested);
  let previous = Promise.resolve();

  const execute = async (call: Call): Promise<OperationHandle> => {
    nested.push(call);
    const leftOut = recorder.missed.length > 0 ? 'an earlier operation failed' : undefined;
    await takeTurn(context, new StepProgress([call], run, () => undefined), call, leftOut);
    notifier.afterNested(call);
    const { error, ignored } = outcomes.get(call) ?? {};
    if (error && !ignored) throw error;
    return new OperationHandle(call);
  };

  const take = (call: Call): OperationHandle => {
    const { promise, done } = watched(
      previous.then(() => execute(call)),
      (error) => recorder.missed.push(error),
    );
    previous = done;
    recorder.unfinished.push(done);
    // biome-ignore lint/suspicious/noThenProperty: only here can a handle be awaited
    return Object.assign(new OperationHandle(call), { then: promise.then.bind(promise) });
  };
  const recorder: FunctionRecorder = (outer.recorder as FunctionRecorder).beside({ take, immediate: true });

  try {
    await recorder.run(outer, (scope) => fn(contextOf(scope)));
  } catch (error) {
    if (!(error instanceof HostStop)) throw error;
    progress.stopped.set(parent.host, error.message);
  }
  // The function caught these, so the host survived them.
  for (const call of nested) {
    const outcome = outcomes.get(call);
    if (outcome?.error) outcomes.set(call, { ...outcome, ignored: true });
  }
}

/** What an `atRuntime` passes on to its operations. Its conditions, retries and handlers are about the block itself. */
export function inheritedSettings(given: Settings): Settings {
  const passes = (key: string): boolean =>
    key in COMMAND_ARGUMENTS || ['delegateTo', 'ignoreErrors', 'verify'].includes(key);
  return Object.fromEntries(Object.entries(given).filter(([key]) => passes(key)));
}
