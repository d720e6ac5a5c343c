import { splitIntoBatches } from '../deploy/rolling.ts';
import { MAX_AGE_MS } from '../facts/store.ts';
import { type OperationRun, settingsOf } from '../operations/operation-run.ts';
import type { Engine } from './engine.ts';
import type { HostRun } from './host-run.ts';
import { type RollingUnit, StepRecord, stepsOf, type Unit } from './step.ts';
import { takeTurn } from './turn.ts';

/** Runs the ordered operations: in lockstep across hosts, or as `SERIAL` and `NO_WAIT` say. */
export async function execute(engine: Engine): Promise<void> {
  engine.executed = true;
  // What could not be read for the plan may be readable now, and is never acted on unread.
  for (const host of engine.allHosts) host.facts.forget('failed');
  if (engine.state.config.SERIAL) {
    for (const host of engine.hosts) await runUnits(engine, engine.units, [host]);
  } else {
    await runUnits(engine, engine.units, engine.hosts);
  }
  for (const step of stepsOf(engine.units)) step.close();
}

async function runUnits(engine: Engine, units: readonly Unit[], hosts: readonly HostRun[]): Promise<void> {
  let free: StepRecord[] = [];
  const runFreely = async (): Promise<void> => {
    const steps = free;
    free = [];
    if (steps.length === 0) return;
    await engine.limit.map(hosts, async (host) => {
      for (const run of steps.flatMap((step) => step.runs([host]))) await takeTurn(run);
    });
  };
  for (const unit of units) {
    if (engine.stop) return;
    if (unit instanceof StepRecord && engine.state.config.NO_WAIT && !needsAllHosts(unit.runs(hosts))) {
      free.push(unit);
      continue;
    }
    await runFreely();
    await (unit instanceof StepRecord ? runStep(engine, unit.runs(hosts)) : roll(engine, unit, hosts));
  }
  await runFreely();
}

async function runStep(engine: Engine, runs: readonly OperationRun[]): Promise<void> {
  const live = runs.filter((run) => run.host.active);
  for (const run of runs) if (!run.host.active) run.step?.leave();
  const start = performance.now();
  let started = 0;
  const begin = (run: OperationRun): Promise<void> => {
    run.longWaitAfter = ((performance.now() - start) / ++started) * live.length > MAX_AGE_MS && started > 1;
    return takeTurn(run);
  };
  for (const batch of splitIntoBatches(live, [hostsAtOnce(live)])) await engine.limit.map(batch, begin);
}

async function roll(engine: Engine, unit: RollingUnit, hosts: readonly HostRun[]): Promise<void> {
  const { block, rolled } = unit;
  const members = hosts.length === engine.hosts.length ? unit.hosts : unit.hosts.filter((host) => hosts.includes(host));
  const batches = splitIntoBatches(
    members.filter((host) => host.active),
    block.batch,
  );
  for (const step of unit.steps) for (const _ of step.runs(members.filter((host) => !host.active))) step.leave();
  for (const [at, batch] of batches.entries()) {
    if (engine.stop) return;
    engine.emit({ type: 'batchStart', hosts: batch.map((host) => host.host), batch: at + 1, of: batches.length });
    await runUnits(engine, unit.steps, batch);
    rolled.push(...batch);
    const failed = rolled.filter((host) => host.error).length;
    if (failed * 100 <= block.failPercent * rolled.length) continue;
    const message = `The rollout stopped: ${failed} of the ${rolled.length} hosts rolled so far failed, which is over failPercent (${block.failPercent})`;
    engine.halt({ cause: 'failures', message });
  }
}

// The strictest that any of the hosts asks for.
function hostsAtOnce(runs: readonly OperationRun[]): number {
  return runs.reduce((most, run) => {
    const { serial, parallel = most } = settingsOf(run);
    return serial ? 1 : Math.min(most, parallel);
  }, Number.POSITIVE_INFINITY);
}

function needsAllHosts(runs: readonly OperationRun[]): boolean {
  return Number.isFinite(hostsAtOnce(runs)) || runs.some((run) => run.given.runOnce);
}
