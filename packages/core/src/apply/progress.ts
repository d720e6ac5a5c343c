import type { Run } from '../machines/run.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import type { Outcome } from '../model/operations/result.ts';
import type { HostReport } from '../model/run/report.ts';
import type { RunPlan } from '../plan/plan.ts';
import { type StepCalls, stepsOf } from '../record/order.ts';
import { StepProgress } from './step-progress.ts';

/** What has happened so far. Applying writes here and nowhere else, and reports are made from it. */
export class Progress {
  readonly outcomes = new Map<Call, Outcome>();
  /** What each `atRuntime` has called. */
  readonly nested = new Map<Call, Call[]>();
  /** Why `stopHost` ended a host inside `atRuntime`, with operations still to come. */
  readonly stopped = new Map<Host, string>();
  /** How each host's failed transaction was put back. */
  readonly rollbacks = new Map<Host, Pick<HostReport, 'rolledBack' | 'leftBehind'>>();
  /** Applying has begun. */
  started = false;
  readonly #run: Run;
  readonly #currentPlan: () => RunPlan | undefined;
  readonly #steps = new Map<StepCalls, StepProgress>();

  constructor(run: Run, currentPlan: () => RunPlan | undefined) {
    this.#run = run;
    this.#currentPlan = currentPlan;
  }

  /** The planned steps, in order. */
  get steps(): StepProgress[] {
    return stepsOf(this.#currentPlan()?.order ?? []).map((calls) => this.stepFor(calls));
  }

  stepFor(calls: StepCalls): StepProgress {
    const step = this.#steps.get(calls) ?? new StepProgress(calls, this.#run, this.#currentPlan);
    this.#steps.set(calls, step);
    return step;
  }
}
