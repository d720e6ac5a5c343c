import { labelOf, toWork, type Work } from '../commands/command.ts';
import { locationOf } from '../deploy/call-site.ts';
import { inScope } from '../deploy/scope.ts';
import { ConnectionError, OperationError, toError, UnknownError, UsageError } from '../errors.ts';
import type { PlanNotes } from '../facts/read.ts';
import { NotPlannedYet } from '../operations/handle.ts';
import { operationContext } from '../operations/operation.ts';
import { type OperationRun, type Outcome, operationName, settingsOf } from '../operations/operation-run.ts';
import { reasonToSkip } from './eligibility.ts';
import { foresee, type Outlook } from './forecast.ts';

/**
 * Predicts one operation's result from what is pending on its target, and adds its own commands to that outlook.
 * A mistake in the deploy and a lost connection are thrown; any other error is part of the prediction.
 */
export async function preview(run: OperationRun, outlook: Outlook): Promise<Outcome | NotPlannedYet> {
  const before = { pending: outlook.pending, opaque: outlook.opaque };
  const notes: PlanNotes = { reads: new Map() };
  const works: Work[] = [];
  let doubt: string | undefined;
  run.idle = undefined;
  try {
    try {
      const reason = inScope({ deploy: run.scope, run, predicting: true }, () => reasonToSkip(run));
      if (reason)
        return {
          status: 'skipped',
          reason,
          provisional: (before.opaque && !run.deselected && !!run.given.if) || undefined,
        };
    } catch (error) {
      if (error instanceof NotPlannedYet) return error;
      if (!(error instanceof UnknownError)) throw asMistake(run, toError(error));
      doubt = error.message;
    }
    if (run.work.kind === 'notify') return doubt ? { status: 'unknown', reason: doubt } : { status: 'changed' };
    if (run.work.kind === 'internal') return { status: 'unchanged' };
    if (run.work.kind === 'runtime') throw new UnknownError('it is decided at run time');
    // Also when it may not run, to bring out a mistake now, and to learn whether it would matter.
    await generate(run, outlook, notes, works);
  } catch (thrown) {
    return predictError(run, toError(thrown), outlook, notes, doubt);
  } finally {
    for (const [key, { request }] of notes.reads) run.wants.set(key, request);
  }

  const provisional = before.opaque || (before.pending && notes.unforeseen) || undefined;
  if (works.length === 0) {
    if (!before.pending && !notes.tentative) run.idle = { notes, activity: run.host.engine.activity };
    return { status: 'unchanged', reason: notes.noop, provisional };
  }
  const found = {
    commands: works.map(labelOf),
    changes: works.flatMap((work) => work.options.changes ?? []),
    provisional,
  };
  const certain = works.some((work) => work.options.changedWhen === undefined);
  doubt ??=
    !certain && works.some((work) => work.options.changedWhen) ? "it depends on the command's output" : undefined;
  outlook.opaque ||= doubt !== undefined;
  return doubt
    ? { ...found, status: 'unknown', reason: doubt }
    : { ...found, status: certain ? 'changed' : 'unchanged' };
}

async function generate(run: OperationRun, outlook: Outlook, notes: PlanNotes, works: Work[]): Promise<void> {
  if (run.work.kind !== 'operation') return;
  const { definition, args } = run.work;
  const { target } = run;
  const planner = target.facts.gate.enter();
  const reader = {
    target,
    settings: settingsOf(run),
    tolerance: 'any',
    notes,
    effects: outlook.effects,
    planner,
  } as const;
  try {
    await inScope({ deploy: run.scope, run, reader, predicting: true }, async () => {
      for await (const command of definition.plan(args, operationContext(run, true))) {
        const work = toWork(command);
        works.push(work);
        foresee(outlook, work);
      }
    });
  } finally {
    planner.finish();
  }
}

function predictError(run: OperationRun, error: Error, outlook: Outlook, notes: PlanNotes, doubt?: string): Outcome {
  if (error instanceof UsageError) throw asMistake(run, error);
  if (error instanceof ConnectionError && run.target === run.host) throw error;
  const { ignoreErrors, retries } = settingsOf(run);
  const mayBeMended =
    outlook.opaque || (outlook.pending && (notes.unforeseen || notes.tentative || !(error instanceof OperationError)));
  // A delegate's own operations, and other hosts' on it, are in other plans.
  const certain = !doubt && !mayBeMended && run.target === run.host && !retries && !(error instanceof UnknownError);
  if (certain) return { status: 'failed', error, ignored: ignoreErrors || undefined };
  outlook.pending = outlook.opaque = true;
  return {
    status: 'unknown',
    reason: doubt ?? (error instanceof UnknownError ? error.message : `as the host is now: ${error.message}`),
  };
}

const placed = new WeakSet<Error>();

function asMistake(run: OperationRun, error: Error): Error {
  if (placed.has(error)) return error;
  const name = operationName(run);
  const message = `${name} on ${run.host.host.name}: ${error.message.replace(`${name}: `, '')}`;
  const inner = error instanceof UsageError ? error.location : undefined;
  const call = locationOf(run.position.site.frames);
  const mistake = new UsageError(message, { cause: error, location: inner ?? call });
  if (inner) mistake.calledFrom = call;
  placed.add(mistake);
  return mistake;
}
