import toposort from 'toposort';
import { UnknownError, UsageError } from '../errors.ts';
import type { Machine } from '../machines/machine.ts';
import type { Settings } from '../model/arguments/global.ts';
import { frame } from '../model/deploy/call-site.ts';
import { contextOf } from '../model/deploy/deploy.ts';
import { definedHandlers, type HandlerDefinition } from '../model/deploy/handler.ts';
import type { Flush } from '../model/deploy/recorder.ts';
import { linkOf } from '../model/host-link.ts';
import { type Call, createCall, type RunAtOnce } from '../model/operations/call.ts';
import { outcomeOf } from '../model/operations/handle.ts';
import type { Outcome } from '../model/operations/result.ts';
import { currentScope, type DeployScope } from '../model/scope.ts';
import { NotPlannedYet } from '../plan/plan-step.ts';
import { FINAL_FLUSH, type Flusher } from '../record/record.ts';
import type { FunctionRecorder } from '../record/recorder.ts';
import type { Recording } from '../record/recording.ts';
import { clearNote, type Note, readNotes, UnreadableNote, writeNote } from './pending-notes.ts';
import { settingsToGlance } from './state-folder.ts';

/** A handler, and the operations that may notify it before its next flush. */
interface Summons {
  readonly handler: HandlerDefinition;
  /** The first notifier's scope, for its deploy's data and folders. */
  readonly scope: DeployScope;
  readonly triggers: Call[];
}

/**
 * One host's handlers. Each flush becomes the operations of every handler that may have been notified, under a
 * condition that asks whether it was, so handlers are planned and run like any other operation.
 */
export class HostHandlers implements Flusher {
  readonly #machine: Machine;
  readonly #defined = new Map<string, HandlerDefinition>();
  readonly #waiting = new Map<string, Summons>();
  /** Notified from inside `atRuntime`, where no plan could see it. */
  readonly #late = new Map<string, Summons>();
  readonly #summoned = new Map<string, Summons>();
  /** The calls that each handler has become. */
  readonly #expanded = new Map<string, Call[]>();
  /** Noted on the host: by an earlier run, and by any. */
  #inherited?: ReadonlyMap<string, Note>;
  readonly #noted = new Set<string>();
  /** In the open transaction: the handlers that it was first to note, and those that have run to their end. */
  readonly #notedWithin = new Set<string>();
  readonly #finishedWithin = new Set<string>();
  /** The scope of the last deploy that ran, for handlers that no operation of this run notifies. */
  #rootScope?: DeployScope;
  #firstRuntime?: Call;
  #glanced = false;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  define(handler: HandlerDefinition): void {
    this.#defined.set(handler.name, handler);
  }

  enter(scope: DeployScope): void {
    this.#rootScope = scope;
  }

  watch(call: Call): void {
    if (call.work.kind === 'runtime') this.#firstRuntime ??= call;
    for (const handler of handlersOf(call)) addTrigger(this.#waiting, handler, call);
  }

  /** Reads the notes that earlier runs have left, if any handler is known that they could be about. */
  async loadNotes(): Promise<void> {
    if (this.#inherited || !this.#knowsAny) return;
    const notes = await readNotes(this.#machine, {});
    this.#inherited = new Map(notes.map((note) => [note.handler, note]));
    for (const { handler } of notes) this.#noted.add(handler);
  }

  /** Where no handler is known, there is only a warning to give, and so nothing to fail for. */
  async warnOfNotes(calls: readonly Call[]): Promise<void> {
    if (this.#glanced || this.#knowsAny) return;
    this.#glanced = true;
    const { run, host } = this.#machine;
    try {
      for (const note of await readNotes(this.#machine, this.settingsToLook(calls))) this.#warnOf(note);
    } catch (error) {
      if (error instanceof UnreadableNote) run.warnOnce(error.message, host);
    }
  }

  /** As whom the notes are read. */
  settingsToLook(calls: readonly Call[]): Settings {
    return this.#knowsAny ? {} : settingsToGlance(this.#machine, calls);
  }

  /** Adds the handlers left pending by an earlier run that nothing in this one notifies. */
  async withOrphans(recording: Recording): Promise<Recording> {
    const scope = this.#rootScope;
    for (const [name, note] of this.#inherited ?? []) {
      if (this.#expanded.has(name)) continue;
      const handler = this.#defined.get(name) ?? definedHandlers().get(name);
      if (handler && scope) this.#waiting.set(name, { handler, scope, triggers: [] });
      else this.#warnOf(note);
    }
    if (this.#waiting.size === 0) return recording;
    return { ...recording, calls: [...recording.calls, ...(await this.expand(FINAL_FLUSH))] };
  }

  /** Notes a call's handlers on the host, before it changes anything. */
  async note(call: Call): Promise<void> {
    for (const { name } of handlersOf(call)) {
      this.#finishedWithin.delete(name);
      if (this.#noted.has(name)) continue;
      await writeNote(this.#machine, name);
      this.#noted.add(name);
      if (call.scope.transaction || call.scope.puttingBack) this.#notedWithin.add(name);
    }
  }

  /** Clears the notes that a transaction has made needless. Those of `stillDue` stay. */
  async afterTransaction(end: 'committed' | 'put back', stillDue: readonly string[] = []): Promise<void> {
    const names = new Set([...this.#finishedWithin, ...(end === 'put back' ? this.#notedWithin : [])]);
    this.#finishedWithin.clear();
    this.#notedWithin.clear();
    for (const name of names) if (!stillDue.includes(name)) await this.#finish(name);
  }

  /** Runs a handler once more, outside any transaction. */
  runAgain(name: string, runAtOnce: RunAtOnce): Promise<void> {
    const summons = this.#summoned.get(name) as Summons;
    return runAtOnce({ ...handlerScope(summons), tasks: ['Again'], puttingBack: true }, summons.handler.fn);
  }

  /** Takes the notifications of a call that ended inside `atRuntime`. */
  watchLate(call: Call): void {
    for (const handler of handlersOf(call)) addTrigger(this.#late, handler, call);
  }

  async expand(flush: Flush): Promise<Call[]> {
    const isDue = ({ triggers }: Summons): boolean =>
      !flush.ownOnly ||
      triggers.some(({ scope }) =>
        flush.transaction ? scope.transaction === flush.transaction : scope.rolling === flush.rolling,
      );
    const due = new Map([...this.#waiting].filter(([, summons]) => isDue(summons)));
    const bodies = new Map<string, Call[]>();
    const edges: [string, string][] = [];
    for (const [name, summons] of due) {
      const calls = await this.#record(summons, flush);
      bodies.set(name, calls);
      for (const call of calls) {
        this.watch(call);
        for (const next of handlersOf(call)) {
          due.set(next.name, this.#waiting.get(next.name) as Summons);
          edges.push([name, next.name]);
        }
      }
    }
    for (const name of due.keys()) this.#waiting.delete(name);
    const calls = orderHandlers([...due.values()], edges).flatMap((name) => bodies.get(name) ?? []);
    if (!this.#firstRuntime || !this.#rootScope) return calls;
    const scope = { ...this.#rootScope, ...placeOfFlush(flush) };
    const action = (runAtOnce: RunAtOnce): Promise<void> => this.#runLate(runAtOnce, flush);
    return [...calls, createCall(scope, [frame('', 1)], { kind: 'internal', action }, {})];
  }

  get #knowsAny(): boolean {
    return definedHandlers().size + this.#defined.size + this.#expanded.size > 0;
  }

  #warnOf({ handler, path }: Note): void {
    this.#machine.run.warnOnce(
      `The handler "${handler}" is pending from an earlier run, but this deploy does not define it. Run a deploy that does, or remove its note, ${path}.`,
      this.#machine.host,
    );
  }

  async #record(summons: Summons, flush: Flush): Promise<Call[]> {
    const { name, fn } = summons.handler;
    const calls: Call[] = [];
    const recorder = (summons.scope.recorder as FunctionRecorder).beside({ take: (call) => void calls.push(call) });
    const outer = { ...handlerScope(summons), recorder, ...placeOfFlush(flush) };
    this.#summoned.set(name, summons);
    const earlier = this.#expanded.get(name);
    const runtime = this.#firstRuntime;
    const gate = (): boolean => this.#wasNotified(summons, !earlier, runtime);
    this.#expanded.set(name, earlier ?? []);
    await recorder.run({ ...outer, settings: { if: [gate] } }, (scope) => fn(contextOf(scope)));
    // A handler that was left out, even in part, stays pending.
    const action = async (): Promise<void> => {
      this.#late.delete(name);
      if (!calls.some((call) => this.#outcome(call)?.leftOut)) await this.#finish(name, flush);
    };
    const frames = [frame('', 0), frame(`handler ${name}`, 0), frame('', 0)];
    const all = [...calls, createCall(outer, frames, { kind: 'internal', action }, {})];
    this.#expanded.set(name, [...(earlier ?? []), ...all]);
    return all;
  }

  #wasNotified({ handler: { name }, triggers }: Summons, first: boolean, runtime: Call | undefined): boolean {
    if (!this.#inherited) throw new NotPlannedYet('the pending handlers have not been read');
    if ((first && this.#inherited.has(name)) || this.#firedLate(name)) return true;
    let doubt: unknown;
    for (const trigger of triggers) {
      try {
        if (outcomeOf(trigger, 'The result').status === 'changed') return true;
      } catch (error) {
        if (!(error instanceof UnknownError) || error instanceof NotPlannedYet) throw error;
        doubt ??= error;
      }
    }
    if (doubt) throw doubt;
    const { turn } = currentScope();
    if (runtime && turn?.phase === 'plan') turn.doubt(runtime);
    return false;
  }

  #firedLate(name: string): boolean {
    return this.#late.get(name)?.triggers.some((call) => this.#outcome(call)?.status === 'changed') ?? false;
  }

  async #runLate(runAtOnce: RunAtOnce, flush: Flush): Promise<void> {
    const done = new Set<string>();
    for (const [name, summons] of this.#late) {
      // One that is still to be flushed further on will see its late notification there.
      if (this.#expanded.get(name)?.some((call) => !this.#outcome(call))) continue;
      if (this.#firedLate(name) && !done.has(name)) {
        done.add(name);
        this.#summoned.set(name, summons);
        await runAtOnce({ ...handlerScope(summons), transaction: flush.transaction }, summons.handler.fn);
      }
      this.#late.delete(name);
      await this.#finish(name, flush);
    }
  }

  #outcome(call: Call): Outcome | undefined {
    return linkOf(call.host).outcomeOf(call);
  }

  // In a transaction the note stays to the end, since putting the host back makes the handler due again.
  async #finish(name: string, flush?: Flush): Promise<void> {
    if (flush?.transaction) this.#finishedWithin.add(name);
    else if (this.#noted.delete(name)) await clearNote(this.#machine, name);
  }
}

export function handlersOf(call: Call): readonly HandlerDefinition[] {
  return (call.given.notify ?? []) as HandlerDefinition[];
}

function addTrigger(all: Map<string, Summons>, handler: HandlerDefinition, call: Call): void {
  const summons = all.get(handler.name) ?? { handler, scope: call.scope, triggers: [] };
  if (summons.handler !== handler) {
    throw new UsageError(
      `Two different handlers are named "${handler.name}". Define it once, at the top of a file, or give each its own name.`,
    );
  }
  summons.triggers.push(call);
  all.set(handler.name, summons);
}

// A handler keeps its deploy's data and folders, but none of the notifier's tasks and their arguments.
function handlerScope({ handler, scope }: Summons): DeployScope {
  const directories = handler.directory ? [...new Set([...scope.directories, handler.directory])] : scope.directories;
  const outside = { block: undefined, transaction: undefined, checks: undefined, whole: undefined };
  return { ...scope, ...outside, directories, settings: {}, tasks: [], handler: handler.name };
}

function placeOfFlush({
  frames,
  rolling,
  transaction,
}: Flush): Pick<DeployScope, 'frames' | 'rolling' | 'transaction'> {
  return { frames, rolling, transaction };
}

function orderHandlers(due: Summons[], edges: [string, string][]): string[] {
  const names = due.sort((a, b) => a.handler.order - b.handler.order).map(({ handler }) => handler.name);
  try {
    return toposort.array(names, edges);
  } catch {
    const chain = [...new Set(edges.map(([from, to]) => `"${from}" notifies "${to}"`))].join(', ');
    throw new UsageError(`Handlers notify each other in a circle, though each runs only once: ${chain}.`);
  }
}
