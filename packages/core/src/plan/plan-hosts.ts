import { forEachMachine } from '../machines/each-machine.ts';
import { machineOf } from '../machines/machine.ts';
import type { Run } from '../machines/run.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import type { Recording } from '../record/recording.ts';
import { HostPlanner } from './host-planner.ts';
import type { HostPlan, StepPlan } from './plan.ts';
import { RunOnce } from './run-once.ts';
import { Stagger } from './stagger.ts';

// A plan that waits for its facts holds about 15 kB.
const PLANS_AT_ONCE = 5000;
const FEWEST_HOSTS_AT_ONCE = 8;

export interface PlanOptions {
  /** Work out what an approval would cover. */
  readonly binding: boolean;
  readonly leftOut: ReadonlyMap<Call, string>;
  /** Reads whatever else should travel with a host's first facts. */
  alongside(host: Host, calls: readonly Call[]): Promise<void>;
  /** The recording with what that reading has shown to be due as well. */
  complete?(recording: Recording): Promise<Recording>;
  onPlanned?(host: Host): void;
}

/** Plans every active host, and changes nothing. A host that cannot be planned fails, and is left out. */
export async function planHosts(run: Run, recordings: readonly Recording[], options: PlanOptions): Promise<HostPlan[]> {
  const { binding, leftOut } = options;
  const plans = new Map<Host, HostPlan>(recordings.map((recording) => [recording.host, { recording, steps: [] }]));
  const active = (): HostPlan[] => [...plans.values()].filter(({ recording }) => machineOf(recording.host).active);
  const longest = recordings.reduce((most, { calls }) => Math.max(most, calls.length), 1);
  const atOnce = Math.max(FEWEST_HOSTS_AT_ONCE, Math.floor(PLANS_AT_ONCE / longest));

  // In the inventory's order, and not in whichever order the hosts answer, so that planning twice gives one plan.
  const runOnce = new RunOnce();
  for (const { recording } of active())
    for (const call of recording.calls) if (!call.given.if && !leftOut.has(call)) runOnce.claim(call);

  const stagger = new Stagger();
  const planAll = (hosts: readonly Host[], first: boolean, byTarget?: ReadonlyMap<Host, StepPlan[]>): Promise<void> =>
    forEachMachine(run, hosts.map(machineOf), atOnce, async (machine) => {
      const { host } = machine;
      const newPlanner = (): HostPlanner =>
        new HostPlanner({
          binding,
          leftOut,
          othersOn: (target) => byTarget?.get(target)?.filter(({ call }) => call.host !== host) ?? [],
          runsElsewhere: (call) => runOnce.reasonToSkip(call),
          alongside: (calls) => options.alongside(host, calls),
        });
      let planner = newPlanner();
      const { recording: recorded } = plans.get(host) as HostPlan;
      const steps = await stagger.begin(machine, () => planner.extendTo(recorded.calls));
      const recording = (first && (await options.complete?.(recorded))) || recorded;
      // A step that has been put first bears on all the others.
      if (recording.calls[0] !== recorded.calls[0]) planner = newPlanner();
      plans.set(host, { recording, steps: recording === recorded ? steps : await planner.extendTo(recording.calls) });
      if (first) options.onPlanned?.(host);
    });

  await planAll([...plans.keys()], true);
  // What one host's plan owes to another's is known only now. The facts are at hand, so this costs no round trip.
  for (let outrun = claimRunOnce(active(), runOnce); outrun.length > 0 && !run.stop; ) {
    await planAll(outrun, false);
    outrun = claimRunOnce(active(), runOnce);
  }
  const shared = sharedTargets(active());
  const sharing = active().filter(({ steps }) => steps.some(({ call }) => isDisturbed(call, shared)));
  await planAll(
    sharing.map(({ recording }) => recording.host),
    false,
    shared,
  );
  run.freshness.finishPlanning();
  return active();
}

/** Gives each conditional `runOnce` to the first host whose condition holds. The others that counted on it are returned. */
function claimRunOnce(plans: readonly HostPlan[], runOnce: RunOnce): Host[] {
  // A host's later conditions may rest on the operation that it has just lost, so `some` stops there.
  const loses = ({ call, status }: StepPlan): boolean => status !== 'skipped' && runOnce.claim(call) !== undefined;
  return plans.filter(({ steps }) => steps.some(loses)).map(({ recording }) => recording.host);
}

/** The steps that may change each host to which something is delegated. */
function sharedTargets(plans: readonly HostPlan[]): Map<Host, StepPlan[]> {
  const byTarget = new Map<Host, StepPlan[]>();
  for (const { steps } of plans)
    for (const { call } of steps) if (call.target !== call.host) byTarget.set(call.target, []);
  if (byTarget.size === 0) return byTarget;
  for (const { steps } of plans) for (const step of steps) if (step.reach) byTarget.get(step.call.target)?.push(step);
  return byTarget;
}

function isDisturbed({ host, target }: Call, shared: ReadonlyMap<Host, readonly StepPlan[]>): boolean {
  return shared.get(target)?.some(({ call }) => call.host !== host) ?? false;
}
