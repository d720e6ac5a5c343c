import { checkArguments } from '../arguments/check.ts';
import { ACCESS_ARGUMENTS, mergeSettings, type Settings, splitArguments } from '../arguments/global.ts';
import type { Effect } from '../commands/command.ts';
import { currentScope, withScope } from '../deploy/scope.ts';
import type { HostRun } from '../engine/host-run.ts';
import { ArgumentError, FactNotCollected, FactPreconditionError, MissingCommandError } from '../errors.ts';
import type { Planner } from './batch-gate.ts';
import { type AnyFactDefinition, isFact } from './fact.ts';
import { factRequest, type LeafFact } from './request.ts';
import type { FactEntry, Tolerance } from './store.ts';

/** What a plan leaves behind, besides its commands. */
export interface PlanNotes {
  readonly reads: Map<string, FactEntry>;
  noop?: string;
  /** It read a fact that cannot foresee pending effects. */
  unforeseen?: boolean;
  /** It used a default for a fact that was not collected, or read another host, so it cannot stand. */
  tentative?: boolean;
}

/** How facts of one host are read at this point of a run. */
export interface FactReader {
  readonly target: HostRun;
  readonly settings: Settings;
  readonly tolerance: Tolerance;
  readonly notes?: PlanNotes;
  readonly effects?: readonly Effect[];
  /** Inside a `predict`, which has already accounted for the pending effects. */
  readonly foreseeing?: boolean;
  readonly planner?: Planner;
  /** Runs what the operation has yielded so far. */
  readonly beforeRead?: () => Promise<void>;
}

export async function readFact<Value>(target: HostRun, fact: unknown, input: unknown): Promise<Value> {
  if (!isFact(fact)) {
    throw new ArgumentError(
      `getFact takes a fact, such as facts.server.Hostname, but got ${fact === undefined ? 'undefined' : typeof fact}.`,
    );
  }
  const definition = fact as AnyFactDefinition;
  const { settings, rest } = splitArguments(fact.name, input, ACCESS_ARGUMENTS, fact.args);
  const args = fact.args ? checkArguments(fact.name, fact.args, rest) : { ...settings, ...rest };
  const outer = readerFor(target);
  const reader: FactReader = { ...outer, settings: mergeSettings(outer.settings, settings) };
  const context = { host: target.host, state: target.engine.state };
  await reader.beforeRead?.();

  const { effects } = reader;
  if (definition.predict && effects?.length) {
    const real = { ...reader, effects: undefined, foreseeing: true };
    return (await withScope({ reader: real }, () => definition.predict?.(args, { ...context, effects }))) as Value;
  }
  if ('derive' in definition) return (await withScope({ reader }, () => definition.derive(args, context))) as Value;
  try {
    const reason =
      definition.precondition && (await withScope({ reader }, () => definition.precondition?.(args, context)));
    if (reason) throw new FactPreconditionError(`${fact.name} cannot be read: ${reason}`);
    return (await collect(reader, definition, args)) as Value;
  } catch (error) {
    return fallBack(reader, definition, error) as Value;
  }
}

function readerFor(target: HostRun): FactReader {
  const { reader, deploy } = currentScope();
  if (reader?.target === target) return reader;
  if (reader?.notes) reader.notes.tentative = true;
  const defaults = target.defaults(deploy?.configured);
  const settings = deploy?.host === target ? mergeSettings(defaults, deploy.settings) : defaults;
  const tolerance = reader?.tolerance ?? (target.engine.stage === 'Execute' ? 'none' : 'recent');
  return { target, settings, tolerance, planner: reader?.planner, beforeRead: reader?.beforeRead };
}

async function collect(reader: FactReader, fact: LeafFact, args: unknown): Promise<unknown> {
  const entry = reader.target.facts.load(factRequest(fact, args, reader.settings), reader.tolerance);
  if (reader.notes) {
    reader.notes.reads.set(entry.request.key, entry);
    if (!fact.predict && !fact.constant && !reader.foreseeing) reader.notes.unforeseen = true;
  }
  const answer = await (reader.planner && !entry.read ? reader.planner.wait(entry.answer) : entry.answer);
  if ('error' in answer) throw answer.error;
  return answer.value;
}

// Before Execute, an earlier operation may yet install what is missing.
function fallBack({ target, notes }: FactReader, fact: LeafFact, error: unknown): unknown {
  if (!(error instanceof FactNotCollected) || !fact.default) throw error;
  if (target.engine.stage === 'Execute') {
    if (!(error instanceof MissingCommandError)) throw error;
    target.engine.warnOnce(`${error.message} Its default is used.`, target.host);
  }
  if (notes) notes.tentative = true;
  return fact.default();
}
