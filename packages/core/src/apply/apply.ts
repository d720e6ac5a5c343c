import { machineOf, settingsOf } from '../machines/machine.ts';
import { splitIntoBatches } from '../model/deploy/rolling.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import { RunOnce } from '../plan/run-once.ts';
import { isRolling, type RollingUnit, type Unit } from '../record/order.ts';
import type { ApplyContext } from './context.ts';
import type { StepProgress } from './step-progress.ts';
import { Stretches } from './stretches.ts';
import { runUnder, takeTurn } from './turn.ts';

interface Pass extends ApplyContext {
  /** The hosts that have had their turn in each rolling block. */
  readonly rolled: Map<RollingUnit, Host[]>;
}

/** Runs a plan's steps: in lockstep across hosts, or as `SERIAL` and `NO_WAIT` say. */
export async function applyPlan(context: Omit<ApplyContext, 'runOnce' | 'stretches'>): Promise<void> {
  const { run, plan, progress } = context;
  const pass = { ...context, runOnce: new RunOnce(), stretches: new Stretches(plan), rolled: new Map() };
  const hosts = run.machines.map((machine) => machine.host);
  progress.started = true;
  run.freshness.startApplying();
  for (const group of run.state.config.SERIAL ? hosts.map((host) => [host]) : [hosts])
    await runUnits(pass, plan.order, group);
  for (const step of run.stop ? progress.steps : [])
    for (const call of step.calls()) if (pass.stretches.hasRidden(call)) await takeTurn(pass, step, call);
  await pass.stretches.abandonAll();
  await pass.transactions?.putBack('all', runUnder(pass));
  for (const step of progress.steps) step.close();
}

async function runUnits(pass: Pass, units: readonly Unit[], hosts: readonly Host[]): Promise<void> {
  const { run, progress } = pass;
  let free: StepProgress[] = [];
  const runFreely = async (): Promise<void> => {
    const steps = free;
    free = [];
    if (steps.length === 0) return;
    await run.limit.map(hosts, async (host) => {
      const turns = new Map(steps.flatMap((step) => step.calls([host]).map((call) => [call, step])));
      const alone = { ...pass, unwatched: (call: Call) => turns.has(call) };
      for (const [call, step] of turns) await takeTurn(alone, step, call);
    });
  };
  for (const unit of units) {
    if (run.stop) return;
    if (!isRolling(unit) && run.state.config.NO_WAIT && !needsAllHosts(progress.stepFor(unit).calls(hosts))) {
      free.push(progress.stepFor(unit));
      continue;
    }
    await runFreely();
    await (isRolling(unit) ? roll(pass, unit, hosts) : runStep(pass, progress.stepFor(unit), hosts));
  }
  await runFreely();
}

async function runStep(pass: Pass, step: StepProgress, hosts: readonly Host[]): Promise<void> {
  const calls = step.calls(hosts);
  const live = calls.filter(({ host }) => isActive(host));
  for (let left = calls.length - live.length; left > 0; left--) step.leave();
  const context = hosts.length === 1 ? { ...pass, unwatched: () => true } : pass;
  for (const batch of splitIntoBatches(live, [hostsAtOnce(live)]))
    await pass.run.limit.map(batch, (call) => takeTurn(context, step, call));
  // A failed `runOnce` fails hosts whose own turn went well.
  if (live.some(({ given }) => given.runOnce)) await pass.transactions?.putBack('failed', runUnder(pass));
}

async function roll(pass: Pass, unit: RollingUnit, hosts: readonly Host[]): Promise<void> {
  const { run, progress } = pass;
  const { block } = unit;
  const rolled = pass.rolled.get(unit) ?? [];
  pass.rolled.set(unit, rolled);
  const members = hosts.length === run.machines.length ? unit.hosts : unit.hosts.filter((host) => hosts.includes(host));
  const batches = splitIntoBatches(members.filter(isActive), block.batch);
  const gone = members.filter((host) => !isActive(host));
  for (const step of unit.steps.map((calls) => progress.stepFor(calls))) for (const _ of step.calls(gone)) step.leave();
  for (const [at, batch] of batches.entries()) {
    if (run.stop) return;
    run.emit({ type: 'batchStart', hosts: batch, batch: at + 1, of: batches.length });
    await runUnits(pass, unit.steps, batch);
    rolled.push(...batch);
    const failed = rolled.filter((host) => machineOf(host).error).length;
    if (failed * 100 <= block.failPercent * rolled.length) continue;
    const message = `The rollout stopped: ${failed} of the ${rolled.length} hosts rolled so far failed, which is over failPercent (${block.failPercent})`;
    run.halt({ cause: 'failures', message });
  }
}

function isActive(host: Host): boolean {
  return machineOf(host).active;
}

// The strictest that any of the hosts asks for.
function hostsAtOnce(calls: readonly Call[]): number {
  return calls.reduce((most, call) => {
    const { serial, parallel = most } = settingsOf(call);
    return serial ? 1 : Math.min(most, parallel);
  }, Number.POSITIVE_INFINITY);
}

function needsAllHosts(calls: readonly Call[]): boolean {
  return Number.isFinite(hostsAtOnce(calls)) || calls.some((call) => call.given.runOnce);
}
