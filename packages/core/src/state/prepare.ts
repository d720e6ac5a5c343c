import { warnOfEarlyChecks } from '../handlers/health-checks.ts';
import { warnOfUnprivilegedHandlers } from '../handlers/privilege.ts';
import { forEachMachine } from '../machines/each-machine.ts';
import { machineOf } from '../machines/machine.ts';
import type { Host } from '../model/inventory/host.ts';
import { type Call, placeOf } from '../model/operations/call.ts';
import { resultOf } from '../model/operations/describe.ts';
import { useMethod } from '../model/operations/handle.ts';
import { warnOfSlip } from '../model/slips.ts';
import { type HostPlan, RunPlan } from '../plan/plan.ts';
import { type PlanOptions, planHosts } from '../plan/plan-hosts.ts';
import { leftOutBy } from '../plan/selection.ts';
import { orderOf } from '../record/order.ts';
import type { Recording } from '../record/recording.ts';
import { waitingForStragglers } from '../record/stragglers.ts';
import type { Engine } from './engine.ts';

/** Records the deploys and plans them. It changes nothing on any host. */
export async function prepare(engine: Engine): Promise<void> {
  const { run } = engine;
  const recordings = await waitingForStragglers(run.state, () => record(engine));
  engine.recordings = byHost(recordings);
  if (run.stop) return;
  const hosts = await planHosts(run, recordings, {
    ...planOptions(engine, leftOutBy(run.options, recordings)),
    async complete(recording) {
      const { handlers, sightings } = engine.memberFor(recording.host);
      return sightings.withRecovery(await handlers.withOrphans(recording));
    },
    onPlanned: (host) => run.emit({ type: 'hostPlanned', host }),
  });
  if (run.stop) return;
  const complete = hosts.map(({ recording }) => recording);
  engine.recordings = byHost([...recordings, ...complete]);
  engine.plan = new RunPlan(hosts, orderOf(complete));
  engine.steps = engine.progress.steps.filter((step) => step.shown);
  engine.slips.report(run.state);
  hosts.forEach(warnOfEarlyChecks);
  hosts.forEach(warnOfUnprivilegedHandlers);
  hosts.forEach(warnOfShardedRunOnce);
  run.emit({ type: 'planReady', steps: engine.steps });
  if (run.state.dry) hosts.forEach(failIfExpected);
}

/** Reads the hosts and the local files again, and plans the same recordings against them. */
export async function planAgain(engine: Engine, plan: RunPlan): Promise<RunPlan> {
  const before = [...plan.hosts.values()];
  const leftOut = before.flatMap(({ steps }) => steps.filter((step) => step.leftOut));
  const options = planOptions(engine, new Map(leftOut.map(({ call, reason = '' }) => [call, reason])));
  engine.run.freshness.distrustAll();
  const recordings = before.map(({ recording }) => recording);
  return new RunPlan(await planHosts(engine.run, recordings, options), plan.order);
}

async function record(engine: Engine): Promise<Recording[]> {
  const { run } = engine;
  const recordings = new Map<Host, Recording>();
  await forEachMachine(run, run.machines, Number.POSITIVE_INFINITY, async ({ host }) => {
    const member = engine.memberFor(host);
    const recording = await member.recorder.record(engine.sections);
    recordings.set(host, recording);
    member.early = undefined;
    // `if: handle.didChange` is right, even where the condition is never asked.
    for (const { given } of recording.calls) given.if?.forEach(useMethod);
  });
  return run.machines.flatMap(({ host }) => recordings.get(host) ?? []);
}

function planOptions(engine: Engine, leftOut: ReadonlyMap<Call, string>): PlanOptions {
  const { confirm, plan, savePlan } = engine.run.options;
  return {
    binding: Boolean(plan ?? savePlan ?? (confirm && !engine.run.state.dry)),
    leftOut,
    async alongside(host, calls) {
      const { handlers, sightings } = engine.memberFor(host);
      const deploys = engine.hasDeploy && calls.length > 0;
      await Promise.all([
        handlers.loadNotes(),
        deploys && handlers.warnOfNotes(calls),
        deploys && sightings.look(calls, () => handlers.settingsToLook(calls)),
      ]);
    },
  };
}

function byHost(recordings: readonly Recording[]): Map<Host, Recording> {
  return new Map(recordings.map((recording) => [recording.host, recording]));
}

function warnOfShardedRunOnce({ recording, steps }: HostPlan): void {
  const { options, state } = machineOf(recording.host).run;
  const count = options.shard?.count ?? 1;
  for (const { call, status } of count > 1 ? steps : []) {
    if (!call.given.runOnce || status === 'skipped') continue;
    const text = `"${call.name}" has runOnce, but runs once in each of the ${count} shards. Run it apart, and --skip it here.`;
    warnOfSlip(state, { text, location: placeOf(call) });
  }
}

function failIfExpected({ recording, steps }: HostPlan): void {
  const machine = machineOf(recording.host);
  const step = steps.find(({ error, ignored }) => error && !ignored);
  if (step?.error) machine.run.fail(machine, step.error, resultOf(step.call, step));
}
