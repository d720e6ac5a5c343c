import type { Run } from '../machines/run.ts';
import type { Call } from '../model/operations/call.ts';
import type { RunPlan } from '../plan/plan.ts';
import type { RunOnce } from '../plan/run-once.ts';
import type { Guard } from './guard.ts';
import type { Progress } from './progress.ts';
import type { Stretches } from './stretches.ts';

/** What applying needs from the handlers. */
export interface Notifier {
  /** Before a call changes anything. */
  beforeChange(call: Call): Promise<void>;
  /** After a call inside `atRuntime` has ended. */
  afterNested(call: Call): void;
}

/** What the turns of one run share. */
export interface ApplyContext {
  readonly run: Run;
  readonly plan: RunPlan;
  readonly progress: Progress;
  readonly notifier: Notifier;
  readonly runOnce: RunOnce;
  readonly stretches: Stretches;
  /** Whether no other host's step is to come between the running one and this later call of the same host. */
  unwatched?(call: Call): boolean;
  /** Present when the plan binds. */
  readonly guard?: Guard;
}
