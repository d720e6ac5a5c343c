import pLimit from 'p-limit';
import { FigDeployError, HookError, toError, UsageError } from '../errors.ts';
import type { Machine } from './machine.ts';
import type { Run } from './run.ts';

/** Works on the active ones. What goes wrong with a host fails that host; what is wrong with the deploy is thrown. */
export async function forEachMachine(
  run: Run,
  machines: readonly Machine[],
  atOnce: number,
  work: (machine: Machine) => Promise<void>,
): Promise<void> {
  const mistakes: Error[] = [];
  await pLimit(Math.min(atOnce, run.state.config.PARALLEL)).map(machines, async (machine) => {
    if (run.stop || mistakes.length > 0 || !machine.active) return;
    try {
      await work(machine);
    } catch (error) {
      if (isHostError(error)) run.fail(machine, error);
      else mistakes.push(toError(error));
    }
  });
  if (mistakes.length > 0) throw mistakes[0];
}

function isHostError(error: unknown): error is FigDeployError {
  return error instanceof FigDeployError && !(error instanceof UsageError) && !(error instanceof HookError);
}
