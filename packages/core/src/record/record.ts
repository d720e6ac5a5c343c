import pLimit from 'p-limit';
import type { UsageError } from '../errors.ts';
import type { Settings } from '../model/arguments/global.ts';
import { readRoles } from '../model/deploy/ansible-scope.ts';
import { frame } from '../model/deploy/call-site.ts';
import { HostStop } from '../model/deploy/control.ts';
import type { HandlerDefinition } from '../model/deploy/handler.ts';
import type { Site, Sites } from '../model/deploy/position.ts';
import type { Flush } from '../model/deploy/recorder.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import type { State } from '../model/run/state.ts';
import type { DeployScope } from '../model/scope.ts';
import { type Destination, FunctionRecorder, type RecorderHost } from './recorder.ts';
import type { Recording } from './recording.ts';

export const FINAL_FLUSH: Flush = { kind: 'flush', frames: [frame('', Number.POSITIVE_INFINITY)], ownOnly: false };

/** One deploy, or one added operation, of a run. */
export interface Section {
  readonly directory: string;
  readonly configured: Settings;
  readonly hosts?: ReadonlySet<Host>;
  run(scope: DeployScope): unknown;
}

/** What recording needs from a host's handlers. */
export interface Flusher {
  define(handler: HandlerDefinition): void;
  /** Each section's scope, as it starts. */
  enter(scope: DeployScope): void;
  watch(call: Call): void;
  /** The calls that take a flush's place. */
  expand(flush: Flush): Promise<Call[]>;
}

export interface RecordContext {
  readonly state: State;
  readonly sites: Sites;
  refuse(mistake: UsageError): void;
}

/** Makes one host's recording. */
export class HostRecorder {
  readonly #host: Host;
  readonly #state: State;
  readonly #flusher: Flusher;
  readonly #shared: RecorderHost;
  /** What has been called and is not yet in `#calls`, where flushes have become their handlers' operations. */
  readonly #waiting: (Call | Flush)[] = [];
  readonly #calls: Call[] = [];
  readonly #layingOut = pLimit(1);

  constructor(host: Host, { state, sites, refuse }: RecordContext, flusher: Flusher) {
    this.#host = host;
    this.#state = state;
    this.#flusher = flusher;
    const counts = new Map<Site, number>();
    this.#shared = {
      nextPosition: (frames) => sites.next(frames, counts),
      define: (handler) => flusher.define(handler),
      refuse,
    };
  }

  /** The scope in which the host starts the section with this index. */
  scopeFor(index: number, section: Section, destination: Destination): DeployScope & { recorder: FunctionRecorder } {
    return {
      host: this.#host,
      state: this.#state,
      recorder: new FunctionRecorder(this.#shared, destination),
      configured: section.configured,
      settings: {},
      tasks: [],
      frames: [frame('', index)],
      directories: [section.directory],
      args: {},
    };
  }

  /** Runs the deploy functions. */
  async record(sections: readonly Section[]): Promise<Recording> {
    const host = this.#host;
    const take = (item: Call | Flush): undefined => void this.#waiting.push(item);
    let stopReason: string | undefined;
    const roles = readRoles();
    if (roles) await roles;
    try {
      for (const [index, section] of sections.entries()) {
        if (section.hosts && !section.hosts.has(host)) continue;
        const scope = this.scopeFor(index, section, { take, flush: take });
        this.#flusher.enter(scope);
        await scope.recorder.run(scope, section.run);
      }
    } catch (error) {
      if (!(error instanceof HostStop)) throw error;
      stopReason = error.message;
    }
    take(FINAL_FLUSH);
    return { host, calls: await this.layOut(), stopReason };
  }

  /** The calls so far, with handlers' operations in place of each flush. */
  layOut(): Promise<readonly Call[]> {
    return this.#layingOut(async () => {
      for (const item of this.#waiting.splice(0)) {
        if (item.kind === 'call') this.#flusher.watch(item);
        for (const call of item.kind === 'call' ? [item] : await this.#flusher.expand(item)) this.#calls.push(call);
      }
      return this.#calls;
    });
  }

  /** The same, for a handler's function, which runs while its flush is being laid out. */
  get laidOut(): readonly Call[] {
    return this.#calls;
  }
}
