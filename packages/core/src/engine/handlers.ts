import toposort from 'toposort';
import { runToEnd } from '../deploy/block.ts';
import { frame } from '../deploy/call-site.ts';
import { contextOf } from '../deploy/deploy.ts';
import { definedHandlers, type HandlerDefinition } from '../deploy/handler.ts';
import { createRecorder, type DeployScope } from '../deploy/scope.ts';
import { UnknownError, UsageError } from '../errors.ts';
import { NotPlannedYet, OperationHandle, outcomeOf } from '../operations/handle.ts';
import { createRun, type OperationRun } from '../operations/operation-run.ts';
import type { Flush, HostRun } from './host-run.ts';
import { clearNote, readNotes, writeNote } from './pending-notes.ts';
import { runImmediately } from './runtime.ts';

/** A handler, and the operations that may notify it before its next flush. */
interface Call {
  readonly handler: HandlerDefinition;
  /** The first notifier's scope, for its deploy's data and folders. */
  readonly scope: DeployScope;
  readonly triggers: OperationRun[];
}

/**
 * One host's handlers. Each flush becomes the operations of every handler that may have been notified, under a
 * condition that asks whether it was, so handlers are planned and run like any other operation.
 */
export class HostHandlers {
  readonly defined = new Map<string, HandlerDefinition>();
  readonly #host: HostRun;
  readonly #waiting = new Map<string, Call>();
  /** Notified from inside `atRuntime`, where no plan could see it. */
  readonly #late = new Map<string, Call>();
  readonly #expanded = new Set<string>();
  /** Noted on the host: by an earlier run, and by any. */
  #inherited?: Set<string>;
  readonly #noted = new Set<string>();
  #sawRuntime = false;

  constructor(host: HostRun) {
    this.#host = host;
  }

  watch(run: OperationRun): void {
    this.#sawRuntime ||= run.work.kind === 'runtime';
    for (const handler of handlersOf(run)) addTrigger(this.#waiting, handler, run);
  }

  async loadNotes(): Promise<void> {
    if (this.#inherited || definedHandlers().size + this.defined.size + this.#expanded.size === 0) return;
    this.#inherited = new Set(await readNotes(this.#host));
    for (const name of this.#inherited) this.#noted.add(name);
  }

  /** Queues the handlers left pending by an earlier run that nothing in this one notifies. */
  adoptOrphans(): boolean {
    const { rootScope: scope, engine, host } = this.#host;
    for (const name of this.#inherited ?? []) {
      if (this.#expanded.has(name)) continue;
      const handler = this.defined.get(name) ?? definedHandlers().get(name);
      if (handler && scope) this.#waiting.set(name, { handler, scope, triggers: [] });
      else
        engine.warnOnce(
          `The handler "${name}" is pending from an earlier run, but this deploy does not define it.`,
          host,
        );
    }
    return this.#waiting.size > 0;
  }

  /** Notes a run's handlers on the host, before it changes anything. */
  async note(run: OperationRun): Promise<void> {
    for (const { name } of handlersOf(run)) {
      if (this.#noted.has(name)) continue;
      await writeNote(this.#host, name);
      this.#noted.add(name);
    }
  }

  /** Takes the notifications of a run that ended inside `atRuntime`. */
  watchLate(run: OperationRun): void {
    for (const handler of handlersOf(run)) addTrigger(this.#late, handler, run);
  }

  async expand(flush: Flush): Promise<OperationRun[]> {
    const isDue = ({ triggers }: Call): boolean =>
      !flush.ownOnly || triggers.some((run) => run.scope.rolling === flush.rolling);
    const calls = new Map([...this.#waiting].filter(([, call]) => isDue(call)));
    const bodies = new Map<string, OperationRun[]>();
    const edges: [string, string][] = [];
    for (const [name, call] of calls) {
      const runs = await this.#record(call, flush);
      bodies.set(name, runs);
      for (const run of runs) {
        this.watch(run);
        for (const next of handlersOf(run)) {
          calls.set(next.name, this.#waiting.get(next.name) as Call);
          edges.push([name, next.name]);
        }
      }
    }
    for (const name of calls.keys()) this.#waiting.delete(name);
    const runs = orderHandlers([...calls.values()], edges).flatMap((name) => bodies.get(name) ?? []);
    const { rootScope } = this.#host;
    if (!this.#sawRuntime || !rootScope) return runs;
    const scope = { ...rootScope, frames: flush.frames, rolling: flush.rolling };
    return [...runs, createRun(scope, [frame('', 1)], { kind: 'internal', action: (run) => this.#runLate(run) }, {})];
  }

  async #record(call: Call, flush: Flush): Promise<OperationRun[]> {
    const { name } = call.handler;
    const runs: OperationRun[] = [];
    const recorder = createRecorder((run) => {
      runs.push(run);
      return new OperationHandle(run);
    });
    const outer = { ...handlerScope(call), recorder, frames: flush.frames, rolling: flush.rolling };
    const first = !this.#expanded.has(name);
    this.#expanded.add(name);
    const scope = { ...outer, settings: { if: [() => this.#wasNotified(call, first)] } };
    await runToEnd(scope, () => call.handler.fn(contextOf(scope)));
    // A handler that was left out, even in part, stays pending.
    const action = async (): Promise<void> => {
      this.#late.delete(name);
      if (!runs.some((run) => run.deselected)) await this.#finish(name);
    };
    return [
      ...runs,
      createRun(outer, [frame('', 0), frame(`handler ${name}`, 0), frame('', 0)], { kind: 'internal', action }, {}),
    ];
  }

  #wasNotified({ handler: { name }, triggers }: Call, first: boolean): boolean {
    if (!this.#inherited) throw new NotPlannedYet('the pending handlers have not been read');
    if ((first && this.#inherited.has(name)) || this.#firedLate(name)) return true;
    let doubt: unknown;
    for (const trigger of triggers) {
      try {
        if (outcomeOf(trigger, 'The result').status === 'changed') return true;
      } catch (error) {
        if (!(error instanceof UnknownError)) throw error;
        doubt ??= error;
      }
    }
    if (doubt) throw doubt;
    return false;
  }

  #firedLate(name: string): boolean {
    return this.#late.get(name)?.triggers.some((run) => run.outcome?.status === 'changed') ?? false;
  }

  async #runLate(parent: OperationRun): Promise<void> {
    const done = new Set<string>();
    for (const [name, call] of this.#late) {
      // One that is still to be flushed further on will see its late notification there.
      if (this.#host.runs.some((run) => run.scope.handler === name && !run.outcome)) continue;
      if (this.#firedLate(name) && !done.has(name)) {
        done.add(name);
        await runImmediately(parent, handlerScope(call), call.handler.fn);
      }
      this.#late.delete(name);
      await this.#finish(name);
    }
  }

  async #finish(name: string): Promise<void> {
    if (this.#noted.delete(name)) await clearNote(this.#host, name);
  }
}

function handlersOf(run: OperationRun): readonly HandlerDefinition[] {
  return (run.given.notify ?? []) as HandlerDefinition[];
}

function addTrigger(calls: Map<string, Call>, handler: HandlerDefinition, run: OperationRun): void {
  const call = calls.get(handler.name) ?? { handler, scope: run.scope, triggers: [] };
  if (call.handler !== handler) {
    throw new UsageError(
      `Two different handlers are named "${handler.name}". Define it once, at the top of a file, or give each its own name.`,
    );
  }
  call.triggers.push(run);
  calls.set(handler.name, call);
}

// A handler keeps its deploy's data and folders, but none of the notifier's tasks and their arguments.
function handlerScope({ handler, scope }: Call): DeployScope {
  const directories = handler.directory ? [...new Set([...scope.directories, handler.directory])] : scope.directories;
  return { ...scope, directories, settings: {}, tasks: [], block: undefined, handler: handler.name };
}

function orderHandlers(calls: Call[], edges: [string, string][]): string[] {
  const names = calls.sort((a, b) => a.handler.order - b.handler.order).map((call) => call.handler.name);
  try {
    return toposort.array(names, edges);
  } catch {
    const chain = [...new Set(edges.map(([from, to]) => `"${from}" notifies "${to}"`))].join(', ');
    throw new UsageError(`Handlers notify each other in a circle, though each runs only once: ${chain}.`);
  }
}
