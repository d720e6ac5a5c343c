import { FigDeployError } from '../../errors.ts';
import { type DeployScope, inScope } from '../scope.ts';
import { enterUserCode, type Frame, locationOf } from './call-site.ts';
import type { Block } from './recorder.ts';
import { watched } from './watched.ts';

/** Runs a task's, deploy's or rolling block's function in its own scope, then `after`, whether or not it is async. */
export function runBlock<T>(label: string, scope: DeployScope, fn: () => T, after?: () => void): T {
  const block: Block = { label, parent: scope.block };
  const { recorder } = scope;
  const end = (): void => {
    block.ended = true;
    recorder.open.delete(block);
    after?.();
  };
  let result: T;
  try {
    result = inScope({ deploy: { ...scope, block } }, () => enterUserCode(fn));
  } catch (error) {
    end();
    throw error;
  }
  if (!(result instanceof Promise)) {
    warnIfNotRun(scope, result);
    end();
    return result;
  }
  recorder.open.add(block);
  const { promise, done } = watched(result.finally(end), (error) => recorder.missed.push(error));
  recorder.unfinished.push(done);
  return promise as T;
}

/** Calls `next` once a block has ended, which for one that is not async is at once. */
export function andThen(result: unknown, next: () => unknown): unknown {
  return result instanceof Promise ? result.then(next) : next();
}

/** Looks at what a deploy's or a task's function gave back for operations that were meant to be called. */
export function warnIfNotRun({ state }: DeployScope, result: unknown): void {
  if (typeof result === 'function' && (result as { kind?: unknown }).kind === 'deploy') {
    state.warn('A function returned a deploy without calling it, so that deploy does nothing. Call it: part().');
  } else if (/^\[object (Async)?Generator]$/.test(Object.prototype.toString.call(result))) {
    state.warn('A deploy, task or handler returned a generator, which is never run. Use a plain or async function.');
  }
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
