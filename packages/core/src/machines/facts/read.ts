import {
  ArgumentError,
  FactNotCollected,
  FactPreconditionError,
  MissingCommandError,
  UnknownError,
} from '../../errors.ts';
import { checkArguments } from '../../model/arguments/check.ts';
import { ACCESS_ARGUMENTS, mergeSettings, splitArguments } from '../../model/arguments/global.ts';
import { EVERYTHING, toArea } from '../../model/commands/areas.ts';
import { type AnyFactDefinition, isFact } from '../../model/facts/fact.ts';
import type { Dependency, FactReader } from '../../model/facts/reader.ts';
import { factRequest, type LeafFact } from '../../model/facts/request.ts';
import { currentScope, withScope } from '../../model/scope.ts';
import type { Machine } from '../machine.ts';

const ANYTHING: Dependency = { areas: [EVERYTHING], predicts: false };

export async function readFact(machine: Machine, fact: unknown, input: unknown): Promise<unknown> {
  if (!isFact(fact)) {
    throw new ArgumentError(
      `getFact takes a fact, such as facts.server.Hostname, but got ${fact === undefined ? 'undefined' : typeof fact}.`,
    );
  }
  const definition = fact as AnyFactDefinition;
  const { settings, rest } = splitArguments(fact.name, input, ACCESS_ARGUMENTS, fact.args);
  const args = fact.args ? checkArguments(fact.name, fact.args, rest) : { ...settings, ...rest };
  const outer = readerFor(machine);
  const speaks = outer.within !== 'covered' && speaksForItself(definition);
  const within = speaks || outer.within === 'covered' ? 'covered' : 'fact';
  const reader: FactReader = { ...outer, settings: mergeSettings(outer.settings, settings), within };
  await reader.beforeRead?.();
  let value: unknown;
  try {
    value = await valueFor(machine, reader, definition, args);
    return value;
  } finally {
    if (speaks) reader.onDependency?.(dependencyOf(definition, args, value));
  }
}

/** The reader of the running plan if it is this host's, or else one with the host's own defaults. */
export function readerFor(machine: Machine): FactReader {
  const { host } = machine;
  const { reader, deploy } = currentScope();
  if (reader?.host === host) return reader;
  if (reader) leaveTracks(reader);
  const defaults = machine.defaults(deploy?.configured);
  const settings = deploy?.host === host ? mergeSettings(defaults, deploy.settings) : defaults;
  const tolerance = reader?.tolerance ?? (machine.run.stage === 'Execute' ? 'none' : 'recent');
  return { host, settings, tolerance, wait: reader?.wait, beforeRead: reader?.beforeRead };
}

// A derived fact that says nothing depends on whatever it reads.
function speaksForItself(fact: AnyFactDefinition): boolean {
  return Boolean(fact.dependsOn ?? fact.predict) || !('derive' in fact || fact.constant);
}

function dependencyOf({ dependsOn, predict }: AnyFactDefinition, args: unknown, value: unknown): Dependency {
  const areas = typeof dependsOn === 'function' ? dependsOn(args, value) : dependsOn;
  return { areas: areas?.map(toArea), predicts: predict !== undefined };
}

async function valueFor(
  machine: Machine,
  reader: FactReader,
  fact: AnyFactDefinition,
  args: unknown,
): Promise<unknown> {
  const context = { host: machine.host, state: machine.run.state };
  const { effects } = reader;
  if (fact.predict && effects?.length)
    return withScope({ reader: { ...reader, effects: undefined } }, () =>
      fact.predict?.(args, { ...context, effects }),
    );
  if ('derive' in fact) return withScope({ reader }, () => fact.derive(args, context));
  try {
    const reason = fact.precondition && (await withScope({ reader }, () => fact.precondition?.(args, context)));
    if (reason) throw new FactPreconditionError(`${fact.name} cannot be read: ${reason}`);
    return await collect(machine, reader, fact, args);
  } catch (error) {
    return fallBack(machine, reader, fact, error);
  }
}

async function collect({ facts }: Machine, reader: FactReader, fact: LeafFact, args: unknown): Promise<unknown> {
  const request = factRequest(fact, args, reader.settings);
  const entry = reader.answers ? reader.answers.get(request.key) : facts.load(request, reader.tolerance);
  if (!entry) {
    leaveTracks(reader);
    throw new UnknownError(`${fact.name} was not read in time`);
  }
  reader.notes?.reads.set(entry.request.key, { request: entry.request, answer: entry.serial });
  const answer = await (reader.wait && !entry.read ? reader.wait(entry.answer) : entry.answer);
  if ('error' in answer) throw answer.error;
  return answer.value;
}

// Before Execute, an earlier operation may yet install what is missing.
function fallBack({ run, host }: Machine, reader: FactReader, fact: LeafFact, error: unknown): unknown {
  if (!(error instanceof FactNotCollected) || !fact.default) throw error;
  if (run.stage === 'Execute') {
    if (!(error instanceof MissingCommandError)) throw error;
    run.warnOnce(`${error.message} Its default is used.`, host);
  }
  leaveTracks(reader);
  return fact.default();
}

/** The plan has used something that no stored answer of its host stands for, and that any change may alter. */
function leaveTracks({ notes, onDependency }: FactReader): void {
  if (notes) notes.tentative = true;
  onDependency?.(ANYTHING);
}
