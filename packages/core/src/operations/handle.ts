import { captureFrames, locationOf } from '../deploy/call-site.ts';
import { currentScope } from '../deploy/scope.ts';
import { planThrough } from '../engine/planner.ts';
import { UnknownError, UsageError } from '../errors.ts';
import { splitLines } from '../facts/probe.ts';
import type { OperationRun, Outcome } from './operation-run.ts';

/** Thrown at a condition that asks about an operation whose plan is still being made. */
export class NotPlannedYet extends Error {}

/**
 * What calling an operation returns. Its result exists once the operation has run, so read it in an `if`, a callback or
 * `atRuntime`. In the plan, an `if` sees the predicted result.
 */
export class OperationHandle {
  readonly #run: OperationRun;

  /** Handles come from calling an operation. */
  constructor(run: unknown) {
    this.#run = run as OperationRun;
  }

  // Bound, so that `if: handle.didChange` works too.
  readonly didChange = (): boolean => this.#outcome('didChange()').status === 'changed';
  readonly didNotChange = (): boolean => this.#outcome('didNotChange()').status !== 'changed';
  /** It ran without failing, whether or not it changed anything. */
  readonly didSucceed = (): boolean => ['changed', 'unchanged'].includes(this.#outcome('didSucceed()').status);
  readonly didError = (): boolean => this.#outcome('didError()').status === 'failed';

  /** The output of its commands, without the final line break. */
  get stdout(): string {
    return this.#output('stdout').stdout?.replace(/\r?\n$/, '') ?? '';
  }

  get stderr(): string {
    return this.#output('stderr').stderr?.replace(/\r?\n$/, '') ?? '';
  }

  get stdoutLines(): string[] {
    return splitLines(this.#output('stdoutLines').stdout ?? '');
  }

  get stderrLines(): string[] {
    return splitLines(this.#output('stderrLines').stderr ?? '');
  }

  /** Of its last command, if it ran one. */
  get exitCode(): number | undefined {
    return this.#output('exitCode').exitCode;
  }

  /** How many times it was tried again. */
  get retryAttempts(): number {
    return this.#output('retryAttempts').retries ?? 0;
  }

  get wasRetried(): boolean {
    return this.retryAttempts > 0;
  }

  /** Whether the plan expects a change, planning up to here if need be. True also where that cannot be known. */
  async willChange(): Promise<boolean> {
    const { status } = this.#run.outcome ?? (await planThrough(this.#run));
    return status === 'changed' || status === 'unknown';
  }

  #outcome(what: string): Outcome {
    return outcomeOf(this.#run, what);
  }

  #output(what: string): Outcome {
    const outcome = this.#outcome(what);
    if (currentScope().predicting && outcome.commands?.length) {
      throw new UnknownError(`it depends on the output of "${this.#run.name}"`);
    }
    return outcome;
  }
}

/** The real result, or in a plan the predicted one. */
export function outcomeOf(run: OperationRun, what: string): Outcome {
  if (run.outcome) return run.outcome;
  const { predicting, run: asker } = currentScope();
  const comesLater = asker?.host === run.host && (run.index ?? Number.POSITIVE_INFINITY) >= (asker.index ?? 0);
  if (!predicting || comesLater) {
    const advice =
      run.host.engine.state.dry && run.host.engine.planned
        ? 'A dry run has no results: use `await willChange()`.'
        : 'Read it in `if: () => ...`, in a callback or in atRuntime(), or ask the plan with `await willChange()`.';
    throw new UsageError(`${what} of "${run.name}" was read before the operation ran. ${advice}`, {
      location: locationOf(captureFrames(outcomeOf)),
    });
  }
  if (!run.planned) throw new NotPlannedYet(`it depends on "${run.name}"`);
  if (run.planned.status === 'unknown') throw new UnknownError(`it depends on "${run.name}"`);
  return run.planned;
}
