import { UsageError } from '../errors.ts';
import { warnIfNotRun } from '../model/deploy/block.ts';
import { enterUserCode, type Frame } from '../model/deploy/call-site.ts';
import type { HandlerDefinition } from '../model/deploy/handler.ts';
import type { Position } from '../model/deploy/position.ts';
import type { Block, Flush, Recorder } from '../model/deploy/recorder.ts';
import { type Call, operationName, placeOf } from '../model/operations/call.ts';
import { OperationHandle } from '../model/operations/handle.ts';
import { type DeployScope, inScope } from '../model/scope.ts';
import { warnOfSlip } from '../model/slips.ts';

const ADVICE = 'Await whatever leads up to it: use `for (const x of list)` in place of `list.forEach(async ...)`.';

/** What all of one host's recorders share. */
export interface RecorderHost {
  nextPosition(frames: readonly Frame[]): Position;
  define(handler: HandlerDefinition): void;
  /** Stops the run. Throwing would not, since nobody awaits the code that made the mistake. */
  refuse(mistake: UsageError): void;
}

/** Where a recorder's calls go. */
export interface Destination {
  /** May give a handle of its own kind. */
  take(call: Call): OperationHandle | undefined;
  flush?(flush: Flush): void;
  readonly immediate?: boolean;
}

/** Takes the calls of one function of the user's, and is closed when that has ended. */
export class FunctionRecorder implements Recorder {
  readonly open = new Set<Block>();
  readonly unfinished: Promise<void>[] = [];
  readonly missed: unknown[] = [];
  readonly questions: Promise<void>[] = [];
  readonly #host: RecorderHost;
  readonly #destination: Destination;
  #closed = false;

  constructor(host: RecorderHost, destination: Destination) {
    this.#host = host;
    this.#destination = destination;
  }

  get immediate(): boolean {
    return this.#destination.immediate ?? false;
  }

  /** A recorder for another function on the same host. */
  beside(destination: Destination): FunctionRecorder {
    return new FunctionRecorder(this.#host, destination);
  }

  nextPosition(frames: readonly Frame[]): Position {
    return this.#host.nextPosition(frames);
  }

  define(handler: HandlerDefinition): void {
    this.#host.define(handler);
  }

  add(call: Call): OperationHandle {
    const { block, state } = call.scope;
    if (!this.#closed && !block?.ended) return this.#destination.take(call) ?? new OperationHandle(call);
    const [name, location] = [operationName(call), placeOf(call)];
    if (this.#closed) {
      const message = `${name} was called after the function around it had ended, so it cannot run. ${ADVICE}`;
      this.#host.refuse(new UsageError(message, { location }));
      return new OperationHandle(call);
    }
    const text = `${name} was called after the function around it had ended, so it runs out of order. ${ADVICE}`;
    warnOfSlip(state, { text, location });
    return this.#destination.take(call) ?? new OperationHandle(call);
  }

  flush(flush: Flush): void {
    if (!this.#closed) this.#destination.flush?.(flush);
  }

  /** Runs the function to its end, with all that it started and did not await. */
  async run(outer: Omit<DeployScope, 'recorder'>, fn: (scope: DeployScope) => unknown): Promise<void> {
    const block: Block = { label: 'the function' };
    const scope = { ...outer, recorder: this, block };
    try {
      const result = inScope({ deploy: scope }, () => enterUserCode(() => fn(scope)));
      warnIfNotRun(scope, result instanceof Promise ? await result : result);
    } finally {
      block.ended = true;
      await this.#settle(this.unfinished);
      // What runs at once still has its turn, for as long as the block does. A recording cannot wait for a host.
      this.#closed = !this.immediate;
      await this.#settle(this.unfinished, this.questions);
      this.#closed = true;
    }
    if (this.missed.length > 0) throw this.missed.splice(0)[0];
  }

  async #settle(...lists: Promise<void>[][]): Promise<void> {
    do {
      await Promise.all(lists.flatMap((list) => list.splice(0)));
      // This comes after every promise callback that is ready to run, and before any reply from a host.
      await new Promise(process.nextTick);
    } while (lists.some((list) => list.length > 0));
  }
}
