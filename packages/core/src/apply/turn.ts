import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionError, OperationError, toError, UsageError } from '../errors.ts';
import { machineOf, settingsOf } from '../machines/machine.ts';
import { StalePlanError } from '../machines/send-commands.ts';
import type { Settings } from '../model/arguments/global.ts';
import { type Command, call as onController } from '../model/commands/command.ts';
import { type Call, verdictOf } from '../model/operations/call.ts';
import { resultOf } from '../model/operations/describe.ts';
import { operationContext } from '../model/operations/operation.ts';
import type { Outcome } from '../model/operations/result.ts';
import { inScope } from '../model/scope.ts';
import { unmetCondition } from '../plan/conditions.ts';
import { maskSecrets } from '../text/secret.ts';
import { inheritedSettings, runAtOnce } from './at-runtime.ts';
import { AskedMeanwhile, Attempt, type AttemptSubject } from './attempt.ts';
import type { ApplyContext, RunUnder } from './context.ts';
import { UnapprovedError } from './guard.ts';
import type { StepProgress } from './step-progress.ts';
import type { MayRide, Passage } from './stretches.ts';

const DEFAULT_RETRY_DELAY = 5;
const MAX_REPLANS = 3;

interface Turn extends ApplyContext {
  readonly step: StepProgress;
  readonly call: Call;
  readonly settings: Settings;
}

/** Runs one call on one host and reports its result. It never rejects. */
export async function takeTurn(context: ApplyContext, step: StepProgress, call: Call, leftOut?: string): Promise<void> {
  // What an `atRuntime` calls is part of an operation that has already started.
  const begun = step.nested || context.stretches.hasRidden(call);
  const mayStart = (): boolean => begun || (machineOf(call.host).active && !context.run.stop);
  if (mayStart()) {
    const turn: Turn = { ...context, step, call, settings: settingsOf(call) };
    const outcome = await inScope({ deploy: call.scope, turn: { phase: 'apply', call } }, async () => {
      try {
        const skipped = leftOut ? skippedBy(leftOut, true) : (whyNotNow(turn) ?? (await askToStep(turn)));
        if (!mayStart()) return undefined;
        step.begin(call);
        if (!step.nested) context.transactions?.beforeTurn(call);
        return skipped ?? (await callBack(turn, await perform(turn)));
      } catch (error) {
        return failure(turn.settings, toError(error));
      }
    });
    if (outcome) conclude(turn, outcome);
  }
  step.leave();
  if (!step.nested) await context.transactions?.afterTurn(call, runUnder(context));
}

export function runUnder(context: ApplyContext): RunUnder {
  return (call) => (scope, fn) => runAtOnce(context, takeTurn, call, scope, fn);
}

function skippedBy(reason: string | undefined, leftOut?: true): Outcome | undefined {
  return reason === undefined ? undefined : { status: 'skipped', reason, leftOut };
}

function whyNotNow({ call, plan, progress, runOnce, transactions }: Turn): Outcome | undefined {
  const { host, scope, work } = call;
  const mustCheck = scope.checks && transactions?.hasBegun(call);
  if (progress.stopped.has(host) && !scope.handler && !mustCheck && work.kind !== 'internal')
    return skippedBy(progress.stopped.get(host));
  const planned = plan.stepOf(call);
  return planned?.leftOut ? skippedBy(planned.reason, true) : skippedBy(unmetCondition(call) ?? runOnce.claim(call));
}

async function askToStep({ run, step }: Turn): Promise<Outcome | undefined> {
  const ask = run.options.step;
  if (!ask || !step.shown || step.nested) return undefined;
  const asking = run.shared('engine.step', () => ({ on: true }));
  const answer = await step.answer(() =>
    run.pause(async () => {
      const given = asking.on ? await ask(step) : 'run';
      if (!['run', 'skip', 'continue', 'quit'].includes(given))
        run.warnOnce(`\`step\` gave ${String(given)}, not run, skip, continue or quit. It is taken as continue.`);
      asking.on &&= given === 'run' || given === 'skip';
      return given;
    }),
  );
  if (answer === 'quit') run.halt({ cause: 'declined', message: 'Stopped at the prompt' });
  return answer === 'skip' ? skippedBy('skipped at the prompt', true) : undefined;
}

async function perform(turn: Turn): Promise<Outcome> {
  const { call, step, settings, run, plan } = turn;
  const { work } = call;
  const target = machineOf(call.target);
  if (work.kind === 'notify') return turn.notifier.beforeChange(call).then(() => ({ status: 'changed' }));
  if (work.kind === 'internal') {
    await (work.action === 'commit' ? turn.transactions?.commit(call) : work.action(runUnder(turn)(call)));
    return { status: 'unchanged' };
  }
  const planned = plan.stepOf(call);
  if (planned?.idleAt === run.freshness.moment && planned.reads.every((read) => target.facts.stands(read)))
    return { status: 'unchanged', reason: planned.reason };

  let changed = false;
  for (let retries = 0, replans = 0; ; ) {
    const mayReplan = replans < MAX_REPLANS;
    const subject = { call, step, settings, mayReplan, commands: () => commandsOf(turn) };
    let [attempt, error] = await attemptAt(turn, subject, retries + replans === 0);
    changed ||= attempt.changed || (work.kind === 'runtime' && changedInside(turn));
    const stale = error instanceof StalePlanError && attempt.repeatable;
    if ((stale || error instanceof AskedMeanwhile) && replans++ < MAX_REPLANS) continue;
    const { output } = attempt;
    if (error instanceof UnapprovedError && run.stop && output.commands.length === 0 && !changed)
      return { status: 'skipped', reason: 'what it had to do was not approved', leftOut: true };
    if (!error && output.commands.length > 0 && settings.retryUntil) {
      if (!verdictOf(call, 'retryUntil', await settings.retryUntil(attempt.result)))
        error = new OperationError(`retryUntil was still false after ${retries + 1} ${retries ? 'tries' : 'try'}.`);
    }
    if (!error) return { ...output, retries, status: changed ? 'changed' : 'unchanged' };
    if (!(await waitToRetry(turn, error, retries + 1))) return { ...output, retries, ...failure(settings, error) };
    retries++;
  }
}

async function attemptAt(turn: Turn, subject: AttemptSubject, first: boolean): Promise<[Attempt, Error | undefined]> {
  const { stretches } = turn;
  const { target, work } = subject.call;
  const tryWith = async (passage?: Passage): Promise<[Attempt, Error | undefined]> => {
    const attempt = new Attempt(turn, { ...subject, passage });
    return [attempt, await attempt.run()];
  };
  // Delegated operations from several hosts may meet on one target. An `atRuntime` leaves that to those inside it.
  const { changing } = machineOf(target);
  if (work.kind === 'runtime') return changing(() => stretches.abandon(target)).then(() => tryWith());
  return changing(async () => {
    const passage = first ? await stretches.passageFor(subject.call, mayRide(turn)) : undefined;
    const [attempt, error] = await tryWith(passage);
    if (passage) await (error ? stretches.abandon(target) : stretches.passed(passage, attempt.ridden));
    return [attempt, error];
  });
}

function mayRide({ run, guard, unwatched }: Turn): MayRide | undefined {
  if (!unwatched || run.options.step) return undefined;
  return async ({ call, commit, notes }) =>
    unwatched(call) &&
    (!commit || !guard || guard.allows({ call, settings: settingsOf(call), works: [commit], notes }));
}

function commandsOf(turn: Turn): AsyncIterable<Command> | Iterable<Command> {
  const { call } = turn;
  const { work, scope, given, name } = call;
  if (work.kind === 'operation') return work.definition.plan(work.args, operationContext({ phase: 'apply', call }));
  if (work.kind !== 'runtime') return [];
  const block = (): Promise<void> => runUnder(turn)(call)({ ...scope, settings: inheritedSettings(given) }, work.fn);
  return [onController(block, { label: name, changedWhen: false })];
}

function changedInside({ call, progress }: Turn): boolean {
  return progress.nested.get(call)?.some((inner) => progress.outcomes.get(inner)?.status === 'changed') ?? false;
}

async function waitToRetry({ run, step, call, settings }: Turn, error: Error, retry: number): Promise<boolean> {
  const { retries = 0, retryDelay = DEFAULT_RETRY_DELAY } = settings;
  // After a lost connection nobody knows whether the command ran, so it is not sent again.
  if (retry > retries || endsHost(error) || error instanceof UsageError || run.stop) return false;
  run.emit({
    type: 'operationHostRetry',
    host: call.host,
    step,
    retry,
    of: retries,
    reason: maskSecrets(error.message),
  });
  const wait = (): Promise<boolean> => sleep(retryDelay * 1000, true, { signal: run.signal }).catch(() => false);
  return machineOf(call.target).mayChange(wait);
}

async function callBack({ run, progress, call, settings }: Turn, outcome: Outcome): Promise<Outcome> {
  const callback = outcome.error ? settings.onError : settings.onSuccess;
  if (!callback || outcome.status === 'skipped') return outcome;
  const { host } = call;
  // So that the callback can read the operation's own handle.
  progress.outcomes.set(call, outcome);
  try {
    await callback({ host, state: run.state, result: resultOf(call, outcome) });
    return outcome;
  } catch (thrown) {
    const { message } = toError(thrown);
    const error = new OperationError(`onSuccess failed: ${message}`, { cause: thrown });
    if (!outcome.error) return { ...outcome, ...failure(settings, error) };
    run.warnOnce(`onError of "${call.name}" failed: ${message}`, host);
    return outcome;
  } finally {
    run.freshness.userCodeRan();
  }
}

/** Neither `ignoreErrors` nor `retries` goes past these. */
function endsHost(error: Error): boolean {
  return error instanceof ConnectionError || error instanceof UnapprovedError;
}

function failure({ ignoreErrors }: Settings, error: Error): Outcome {
  return { status: 'failed', error, ignored: (ignoreErrors && !endsHost(error)) || undefined };
}

function conclude({ run, progress, step, call }: Turn, outcome: Outcome): void {
  progress.outcomes.set(call, outcome);
  const result = step.report(call, outcome);
  if (!outcome.error || outcome.ignored || step.nested) return;
  run.fail(machineOf(call.host), outcome.error, step.shown ? result : undefined);
  if (!call.given.runOnce) return;
  // It ran for all of them: a failed migration must not let the other hosts go on.
  const error = new OperationError(`"${call.name}" runs once for all hosts, and failed on ${call.host.name}.`);
  for (const other of step.hosts) run.fail(machineOf(other), error);
}
