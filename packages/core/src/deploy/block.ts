import { FigDeployError } from '../errors.ts';
import { enterUserCode, type Frame, locationOf } from './call-site.ts';
import { type Block, type DeployScope, inScope, type Recorder } from './scope.ts';
import { watched } from './watched.ts';

/** Runs a task's, deploy's or rolling block's function in its own scope, then `after`, whether or not it is async. */
export function runBlock<T>(label: string, scope: DeployScope, fn: () => T, after?: () => void): T {
  const block: Block = { label, parent: scope.block };
  const { recorder } = scope;
  let result: T;
  try {
    result = inScope({ deploy: { ...scope, block } }, () => enterUserCode(fn));
  } catch (error) {
    after?.();
    throw error;
  }
  if (!(result instanceof Promise)) {
    after?.();
    return result;
  }
  recorder.open.add(block);
  const ended = result.finally(() => {
    recorder.open.delete(block);
    after?.();
  });
  const { promise, done } = watched(ended, (error) => recorder.missed.push(error));
  recorder.unfinished.push(done);
  return promise as T;
}

/** Runs a deploy's, handler's or atRuntime's function to its end, with all that it started and did not await. */
export async function runToEnd(scope: DeployScope, fn: () => unknown): Promise<void> {
  const { recorder } = scope;
  try {
    await inScope({ deploy: scope }, () => enterUserCode(fn));
  } finally {
    await drain(recorder);
  }
  if (recorder.missed.length > 0) throw recorder.missed.splice(0)[0];
}

/** Gives our own errors the user's line, if they have none yet. */
export function atFrames<T>(frames: readonly Frame[], fn: () => T): T {
  try {
    return fn();
  } catch (error) {
    if (error instanceof FigDeployError) error.location ??= locationOf(frames);
    throw error;
  }
}

async function drain(recorder: Recorder): Promise<void> {
  while (recorder.unfinished.length > 0) await Promise.all(recorder.unfinished.splice(0));
}
