import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '../arguments/global.ts';
import { inScope } from '../deploy/scope.ts';
import { ConnectionError, OperationError, toError, UsageError } from '../errors.ts';
import { type OperationRun, type Outcome, resultOf, settingsOf } from '../operations/operation-run.ts';
import { maskSecrets } from '../text/secret.ts';
import { Attempt } from './attempt.ts';
import { reasonToSkip } from './eligibility.ts';
import { StalePlanError } from './remote.ts';
import type { StepRecord } from './step.ts';

const DEFAULT_RETRY_DELAY = 5;
const MAX_REPLANS = 3;

/** Runs one operation on one host and reports its result. It never rejects. */
export async function takeTurn(run: OperationRun): Promise<void> {
  const { host } = run;
  const step = run.step as StepRecord;
  // What an `atRuntime` calls is part of an operation that has already started.
  const mayStart = (): boolean => step.nested || (host.active && !host.engine.stop);
  if (mayStart()) {
    const outcome = await inScope({ deploy: run.scope, run }, async () => {
      const settings = settingsOf(run);
      try {
        const reason = whyNotNow(run) ?? (await askToStep(run, step));
        if (!mayStart()) return undefined;
        step.begin(run);
        return reason
          ? { status: 'skipped' as const, reason }
          : await callBack(run, settings, await perform(run, settings));
      } catch (error) {
        return failure(settings, toError(error));
      }
    });
    if (outcome) conclude(run, step, outcome);
  }
  // These would keep every answer that the host has ever given in memory.
  run.idle = undefined;
  run.wants.clear();
  step.leave();
}

function whyNotNow(run: OperationRun): string | undefined {
  const { host, scope, work } = run;
  if (host.stoppedInTurn && !scope.handler && work.kind !== 'internal') return host.stopReason;
  return reasonToSkip(run);
}

async function askToStep(run: OperationRun, step: StepRecord): Promise<string | undefined> {
  const { engine } = run.host;
  const ask = engine.options.step;
  if (!ask || !step.shown || step.nested) return undefined;
  const asking = engine.shared('engine.step', () => ({ on: true }));
  const answer = await step.answer(() =>
    engine.pause(async () => {
      const given = asking.on ? await ask(step) : 'run';
      asking.on &&= given === 'run' || given === 'skip';
      return given;
    }),
  );
  if (answer === 'quit') engine.halt({ cause: 'declined', message: 'Stopped at the prompt' });
  if (answer === 'skip') run.deselected = 'skipped at the prompt';
  return run.deselected;
}

async function perform(run: OperationRun, settings: Settings): Promise<Outcome> {
  const { work, idle, target, host } = run;
  if (work.kind === 'notify') return host.handlers.note(run).then(() => ({ status: 'changed' }));
  if (work.kind === 'internal') return work.action(run).then(() => ({ status: 'unchanged' }));
  if (
    idle?.activity === host.engine.activity &&
    [...idle.notes.reads.values()].every((entry) => target.facts.stands(entry))
  ) {
    return { status: 'unchanged', reason: idle.notes.noop };
  }

  let changed = false;
  for (let retries = 0, replans = 0; ; ) {
    const attempt = new Attempt(run, settings);
    // Delegated operations from several hosts may meet on one target. An `atRuntime` leaves that to those inside it.
    let error = await (work.kind === 'runtime' ? attempt.run() : target.changing(() => attempt.run()));
    changed ||= attempt.changed;
    if (error instanceof StalePlanError && attempt.repeatable && replans++ < MAX_REPLANS) continue;
    const { output } = attempt;
    if (!error && output.commands.length > 0 && settings.retryUntil && !(await settings.retryUntil(attempt.result))) {
      error = new OperationError(`retryUntil was still false after ${retries + 1} ${retries ? 'tries' : 'try'}.`);
    }
    if (!error) return { ...output, retries, status: changed ? 'changed' : 'unchanged' };
    if (!(await waitToRetry(run, settings, error, retries + 1)))
      return { ...output, retries, ...failure(settings, error) };
    retries++;
  }
}

async function waitToRetry(run: OperationRun, settings: Settings, error: Error, retry: number): Promise<boolean> {
  const { engine, host } = run.host;
  const { retries = 0, retryDelay = DEFAULT_RETRY_DELAY } = settings;
  // After a lost connection nobody knows whether the command ran, so it is not sent again.
  if (retry > retries || error instanceof ConnectionError || error instanceof UsageError || engine.stop) return false;
  engine.emit({
    type: 'operationHostRetry',
    host,
    step: run.step as StepRecord,
    retry,
    of: retries,
    reason: maskSecrets(error.message),
  });
  return run.target.disturb(() => sleep(retryDelay * 1000, true, { signal: engine.signal }).catch(() => false));
}

async function callBack(run: OperationRun, settings: Settings, outcome: Outcome): Promise<Outcome> {
  const callback = outcome.error ? settings.onError : settings.onSuccess;
  if (!callback) return outcome;
  const { host, engine } = run.host;
  // So that the callback can read the operation's own handle.
  run.outcome = outcome;
  try {
    await callback({ host, state: engine.state, result: resultOf(run, outcome) });
    return outcome;
  } catch (thrown) {
    const { message } = toError(thrown);
    if (!outcome.error)
      return {
        ...outcome,
        ...failure(settings, new OperationError(`onSuccess failed: ${message}`, { cause: thrown })),
      };
    engine.warnOnce(`onError of "${run.name}" failed: ${message}`, host);
    return outcome;
  } finally {
    engine.activity++;
  }
}

function failure({ ignoreErrors }: Settings, error: Error): Outcome {
  return { status: 'failed', error, ignored: (ignoreErrors && !(error instanceof ConnectionError)) || undefined };
}

function conclude(run: OperationRun, step: StepRecord, outcome: Outcome): void {
  const result = step.settle(run, outcome);
  if (!outcome.error || outcome.ignored || step.nested) return;
  const { engine, host } = run.host;
  engine.failHost(run.host, outcome.error, result);
  if (!run.given.runOnce) return;
  // It ran for all of them: a failed migration must not let the other hosts go on.
  const error = new OperationError(`"${run.name}" runs once for all hosts, and failed on ${host.name}.`);
  for (const other of step.runs()) engine.failHost(other.host, error);
}
