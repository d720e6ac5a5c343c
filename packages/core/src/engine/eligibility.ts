import { isThenable } from '../deploy/watched.ts';
import { UsageError } from '../errors.ts';
import type { OperationRun } from '../operations/operation-run.ts';

/** Why an operation does not run on this host, if it does not. The plan and Execute both ask, each in its own scope. */
export function reasonToSkip(run: OperationRun): string | undefined {
  if (run.deselected) return run.deselected;
  for (const [at, condition] of (run.given.if ?? []).entries()) {
    const holds: unknown = typeof condition === 'function' ? condition() : condition;
    if (isThenable(holds)) {
      throw new UsageError(
        '`if` must give its answer at once, not a promise. Await what it needs before the operation, or use atRuntime().',
      );
    }
    if (holds) continue;
    // A handler's first condition is the engine's own.
    const isGate = at === 0 && run.scope.handler !== undefined && !run.scope.recorder.immediate;
    return isGate ? 'its handler was not notified' : 'its `if` is false';
  }
  const owner = claimRunOnce(run);
  return owner === run ? undefined : `runs once, on ${owner.host.host.name}`;
}

/** The first run to ask takes a `runOnce` operation. */
export function claimRunOnce(run: OperationRun): OperationRun {
  if (!run.given.runOnce) return run;
  const owners = run.host.engine.runOnce;
  const owner = owners.get(run.position) ?? run;
  owners.set(run.position, owner);
  return owner;
}
