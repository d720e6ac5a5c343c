import pLimit from 'p-limit';
import { UsageError } from '../errors.ts';
import type { Host } from '../model/inventory/host.ts';
import { type Call, isShown } from '../model/operations/call.ts';
import { inDoubt, PendingChanges } from './pending-changes.ts';
import type { StepPlan } from './plan.ts';
import { type IdleTrace, NotPlannedYet, planStep } from './plan-step.ts';

// Conditions that wait on other conditions beyond this depth are left to the second pass.
const WAVES = 3;

export interface HostPlanOptions {
  /** Work out what an approval would cover. */
  readonly binding: boolean;
  readonly leftOut?: ReadonlyMap<Call, string>;
  /** The steps that other hosts have planned on a target. Nobody can tell whether they come first. */
  othersOn?(target: Host): readonly StepPlan[];
  /** Why another host runs a call instead. */
  runsElsewhere(call: Call): string | undefined;
  /** Reads whatever else should travel with the first facts. */
  alongside(calls: readonly Call[]): Promise<void>;
}

/**
 * Plans a host's calls in two passes. The first runs them all at once against the host as it is, so that their facts
 * travel together. The second goes through them in order, and from the first expected change on plans each again
 * against the pending effects, with the facts already at hand.
 */
export class HostPlanner {
  readonly #options: HostPlanOptions;
  readonly #steps: StepPlan[] = [];
  readonly #places = new Map<Call, number>();
  readonly #drafts = new Map<Call, StepPlan>();
  readonly #traces = new Map<Call, IdleTrace>();
  readonly #pending = new Map<Host, PendingChanges>();
  readonly #oneAtATime = pLimit(1);
  /** An operation is expected to fail, so the rest will not run. */
  #expectsFailure = false;
  /** A plan made without regard to the earlier ones no longer holds. */
  #draftsAreStale = false;

  constructor(options: HostPlanOptions) {
    this.#options = options;
  }

  /** Plans those of the calls that it has not seen, which must follow those that it has. Gives a step for each call. */
  extendTo(all: readonly Call[]): Promise<readonly StepPlan[]> {
    return this.#oneAtATime(async () => {
      const calls = all.slice(this.#steps.length);
      for (const [at, call] of calls.entries()) this.#places.set(call, this.#steps.length + at);
      await this.#planTogether(calls);
      for (const call of calls) this.#steps.push(await this.#planInTurn(call));
      this.#drafts.clear();
      this.#traces.clear();
      return this.#steps.slice(0, all.length);
    });
  }

  async #planTogether(calls: readonly Call[]): Promise<void> {
    let waiting = calls;
    for (let wave = 0; wave < WAVES && (wave === 0 || waiting.length > 0); wave++) {
      const settled = await Promise.allSettled([
        ...waiting.map(async (call) => {
          const draft = await this.#plan(call, new PendingChanges(), false);
          if (!(draft instanceof NotPlannedYet)) this.#drafts.set(call, draft);
        }),
        wave === 0 && this.#options.alongside(calls),
      ]);
      // A mistake counts only in the second pass, where the operation may turn out to be skipped.
      const lost = settled.find((result) => result.status === 'rejected' && !(result.reason instanceof UsageError));
      if (lost?.status === 'rejected') throw lost.reason;
      waiting = waiting.filter((call, at) => !this.#drafts.has(call) && settled[at]?.status === 'fulfilled');
    }
  }

  async #planInTurn(call: Call): Promise<StepPlan> {
    const draft = this.#drafts.get(call);
    const pending = this.#pendingOn(call.target);
    const quiet = (draft?.status === 'skipped' || draft?.idleAt !== undefined) && !draft.provisional;
    if (draft && quiet && pending.isEmpty && !this.#draftsAreStale) return draft;
    const found = await this.#plan(call, pending, this.#options.binding);
    const step: StepPlan =
      found instanceof NotPlannedYet ? { call, status: 'unknown', reason: found.message, reads: [] } : found;
    this.#draftsAreStale ||=
      !pending.isEmpty || (isShown(call) && step.status !== 'unchanged' && step.status !== 'skipped');
    if (this.#expectsFailure)
      return { call, status: 'skipped', reason: 'an earlier operation is expected to fail', reads: [] };
    this.#expectsFailure = step.status === 'failed' && !step.ignored;
    // In its turn the host is real again, so it may ask what its draft did.
    const asked = new Set(step.reads.map(({ request }) => request.key));
    const more = step.idleAt === undefined ? (draft?.reads.filter(({ request }) => !asked.has(request.key)) ?? []) : [];
    return more.length > 0 ? { ...step, reads: [...more, ...step.reads] } : step;
  }

  async #plan(call: Call, pending: PendingChanges, binding: boolean): Promise<StepPlan | NotPlannedYet> {
    const { leftOut, runsElsewhere } = this.#options;
    const reason = leftOut?.get(call);
    if (reason) return { call, status: 'skipped', reason, leftOut: true, reads: [] };
    const earlier = (other: Call): StepPlan | undefined => this.#earlier(other, call);
    return planStep(call, {
      traces: this.#traces,
      pending,
      binding,
      earlier,
      runsElsewhere: () => runsElsewhere(call),
    });
  }

  #earlier(call: Call, asker: Call): StepPlan | undefined {
    const at = this.#places.get(call);
    if (at === undefined || at >= (this.#places.get(asker) ?? 0)) return undefined;
    const step = this.#steps[at] ?? this.#drafts.get(call);
    if (!step) throw new NotPlannedYet(`it depends on "${call.name}"`);
    return step;
  }

  #pendingOn(target: Host): PendingChanges {
    let pending = this.#pending.get(target);
    if (!pending) {
      pending = new PendingChanges();
      for (const { reach, call } of this.#options.othersOn?.(target) ?? [])
        if (reach) pending.add(inDoubt(reach), call);
      this.#pending.set(target, pending);
    }
    return pending;
  }
}
