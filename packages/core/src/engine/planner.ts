import { currentScope } from '../deploy/scope.ts';
import { UsageError } from '../errors.ts';
import { NotPlannedYet } from '../operations/handle.ts';
import { isShown, type OperationRun, type Outcome } from '../operations/operation-run.ts';
import { clearOutlook } from './forecast.ts';
import type { HostRun } from './host-run.ts';
import { preview } from './preview.ts';
import { layOut } from './record.ts';

// Conditions that wait on other conditions beyond this depth are left to the second pass.
const WAVES = 3;

/**
 * Plans a host's operations in two passes. The first runs them all at once against the host as it is, so that their
 * facts travel together. The second goes through them in order, and from the first expected change on plans each again
 * against the pending effects, with the facts already at hand.
 */
export function planHost(host: HostRun, count = host.runs.length): Promise<void> {
  return host.planning(async () => {
    const { forecast } = host;
    const runs = host.runs.slice(forecast.planned, count);
    await planTogether(host, runs);
    for (const run of runs) {
      const planned = await planInTurn(run);
      run.planned = planned;
      forecast.planned++;
      forecast.doomed ||= planned.status === 'failed' && !planned.ignored;
    }
  });
}

/** The plan of one operation, for `willChange`. */
export async function planThrough(run: OperationRun): Promise<Outcome> {
  const { host } = run;
  if (run.planned && host.forecast.planned > (run.index ?? 0)) return run.planned;
  const { deploy, run: asker } = currentScope();
  if (!asker && !deploy?.handler) await layOut(host);
  if (asker || run.index === undefined) {
    throw new UsageError(
      `willChange() of "${run.name}" cannot be answered here. Ask in the deploy function, or after planOps(state); elsewhere use didChange().`,
    );
  }
  await planHost(host, run.index + 1);
  return run.planned as Outcome;
}

async function planTogether(host: HostRun, runs: readonly OperationRun[]): Promise<void> {
  for (const run of runs) run.planned = undefined;
  let waiting = runs;
  for (let wave = 0; wave < WAVES && (wave === 0 || waiting.length > 0); wave++) {
    const settled = await Promise.allSettled([
      ...waiting.map(async (run) => {
        const planned = await preview(run, clearOutlook());
        if (!(planned instanceof NotPlannedYet)) run.planned = planned;
      }),
      wave === 0 && host.handlers.loadNotes(),
    ]);
    // A mistake counts only in the second pass, where the operation may turn out to be skipped.
    const lost = settled.find((result) => result.status === 'rejected' && !(result.reason instanceof UsageError));
    if (lost?.status === 'rejected') throw lost.reason;
    waiting = waiting.filter((run, at) => !run.planned && settled[at]?.status === 'fulfilled');
  }
}

async function planInTurn(run: OperationRun): Promise<Outcome> {
  const { forecast } = run.host;
  const untouched = run.planned?.status === 'skipped' || run.idle;
  if (run.planned && untouched && !forecast.disturbed) return run.planned;
  const outlook = forecast.of(run.target);
  const found = await preview(run, outlook);
  const planned: Outcome = found instanceof NotPlannedYet ? { status: 'unknown', reason: found.message } : found;
  forecast.disturbed ||=
    outlook.pending || (isShown(run) && planned.status !== 'unchanged' && planned.status !== 'skipped');
  return forecast.doomed ? { status: 'skipped', reason: 'an earlier operation is expected to fail' } : planned;
}
