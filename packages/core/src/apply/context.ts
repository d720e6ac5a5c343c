import type { Run } from '../machines/run.ts';
import type { Settings } from '../model/arguments/global.ts';
import type { Work } from '../model/commands/command.ts';
import type { Call, RunAtOnce } from '../model/operations/call.ts';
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

/** Runs a function as `atRuntime` does, with its operations' results under this call. */
export type RunUnder = (call: Call) => RunAtOnce;

/** What applying needs from the transactions. Calls that are in none pass through. */
export interface Transactor {
  beforeTurn(call: Call): void;
  /** Whether the call's transaction has begun to change its host. */
  hasBegun(call: Call): boolean;
  /** Opens the journal, if these commands are the first that need it. */
  beforeWork(call: Call, works: readonly Work[]): Promise<void>;
  /** Stores a command's way back. Gives the way to say that the command turned out to change nothing. */
  keep(call: Call, work: Work, settings: Settings): Promise<(() => Promise<void>) | undefined>;
  /** Puts the host back if it has failed. */
  afterTurn(call: Call, under: RunUnder): Promise<void>;
  commit(call: Call): Promise<void>;
  /** Puts back the hosts that are still in a transaction: those that have failed, or all. */
  putBack(which: 'failed' | 'all', under: RunUnder): Promise<void>;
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
  /** Present when some host has a transaction. */
  readonly transactions?: Transactor;
  /** Present when the plan binds. */
  readonly guard?: Guard;
}
