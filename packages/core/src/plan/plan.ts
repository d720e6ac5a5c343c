import type { StagedPart } from '../model/commands/staging.ts';
import type { WayBack } from '../model/commands/way-back.ts';
import type { FactRead } from '../model/facts/reader.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import type { Outcome } from '../model/operations/result.ts';
import type { Unit } from '../record/order.ts';
import type { Recording } from '../record/recording.ts';
import type { Reach } from './pending-changes.ts';
import type { Inputs, SealedTerm } from './terms.ts';

/** What one call is expected to do on one host, and what that rests on. */
export interface StepPlan extends Outcome {
  readonly call: Call;
  /** Of a provisional step: the earlier one that may change what it needs. */
  readonly cause?: Call;
  /** Every fact that its plan has read, to fetch ahead of its turn. */
  readonly reads: readonly FactRead[];
  /** Where it has nothing to do, and that follows from `reads` alone: the `Freshness.moment` at which it did. */
  readonly idleAt?: number;
  /** Where all that it runs is one command that can be staged. */
  readonly part?: StagedPart;
  /** In a transaction: how its commands would be taken back. */
  readonly waysBack?: readonly WayBack[];
  /** What it may alter, if it runs anything. */
  readonly reach?: Reach;
  /** What an approval of it covers. They are worked out only for a plan that will bind. */
  readonly terms?: readonly SealedTerm[];
  readonly inputs?: Inputs;
}

export interface HostPlan {
  readonly recording: Recording;
  /** One for each of the recording's calls, in its order. */
  readonly steps: readonly StepPlan[];
}

/** What a whole run is expected to do. Planning again gives another; none is changed. */
export class RunPlan {
  readonly hosts: ReadonlyMap<Host, HostPlan>;
  readonly order: readonly Unit[];
  readonly #places = new Map<Call, number>();

  constructor(hosts: readonly HostPlan[], order: readonly Unit[]) {
    this.hosts = new Map(withCauses(hosts).map((plan) => [plan.recording.host, plan]));
    this.order = order;
    for (const { steps } of hosts) for (const [at, { call }] of steps.entries()) this.#places.set(call, at);
  }

  /** There is none for what `atRuntime` calls, or on a host that could not be planned. */
  stepOf(call: Call): StepPlan | undefined {
    return this.hosts.get(call.host)?.steps[this.#places.get(call) ?? -1];
  }

  /** The host's steps from this call on. */
  *stepsFrom(call: Call): Generator<StepPlan> {
    const steps = this.hosts.get(call.host)?.steps ?? [];
    for (let at = this.#places.get(call) ?? steps.length; at < steps.length; at++) yield steps[at] as StepPlan;
  }

  /** No step is expected to run anything. */
  get isIdle(): boolean {
    return [...this.hosts.values()].every(({ steps }) => !steps.some(mayRunSomething));
  }
}

export function mayRunSomething({ status, commands }: Outcome): boolean {
  return status === 'unknown' || Boolean(commands?.length);
}

/** Whether the step is held to its plan in its turn. */
export function isCertain({ status, provisional }: Outcome): boolean {
  return status !== 'unknown' && !provisional;
}

// Lets each step say how many others it makes provisional.
function withCauses(hosts: readonly HostPlan[]): readonly HostPlan[] {
  const counts = new Map<Call, number>();
  for (const { steps } of hosts) {
    for (const { call, cause, provisional } of steps)
      if (cause && cause !== call && provisional) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  }
  if (counts.size === 0) return hosts;
  const counted = (step: StepPlan): StepPlan =>
    counts.has(step.call) ? { ...step, unsettles: counts.get(step.call) } : step;
  return hosts.map((plan) => ({ ...plan, steps: plan.steps.map(counted) }));
}
