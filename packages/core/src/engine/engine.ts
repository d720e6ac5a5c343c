import { setMaxListeners } from 'node:events';
import pLimit, { type LimitFunction } from 'p-limit';
import { configSettings } from '../arguments/defaults.ts';
import type { Settings } from '../arguments/global.ts';
import { type Position, Sites } from '../deploy/position.ts';
import { toError, UsageError } from '../errors.ts';
import type { Host } from '../inventory/host.ts';
import { hostsInLimit } from '../inventory/select.ts';
import type { OperationRun } from '../operations/operation-run.ts';
import type { OperationResult } from '../operations/result.ts';
import { type CallbackHandler, STAGES, type Stage, type StateEvent, type Stop } from '../state/events.ts';
import type { StateOptions } from '../state/options.ts';
import type { State } from '../state/state.ts';
import { maskSecrets } from '../text/secret.ts';
import { adoptHost, type HostRun } from './host-run.ts';
import type { Section } from './record.ts';
import type { StepRecord, Unit } from './step.ts';

// A prompt answered faster than this was not answered by a person.
const PAUSE_MS = 100;

/** The inside of a `State`: what the stages share. */
export class Engine {
  readonly state: State;
  readonly options: StateOptions;
  /** The config's defaults for global arguments. */
  readonly configured: Settings;
  readonly callbacks: CallbackHandler[];
  readonly warnings = new Map<Stage, number>();
  readonly sites = new Sites();
  readonly sections: Section[] = [];
  /** Holds work on hosts to `PARALLEL` at once. Nothing inside it may wait for it again. */
  readonly limit: LimitFunction;
  /** The host that took each `runOnce` operation, in this stage. */
  readonly runOnce = new Map<Position, OperationRun>();
  stage: Stage = 'Setup';
  /** Every host of the inventory, and those in the limit. */
  allHosts: HostRun[] = [];
  hosts: HostRun[] = [];
  units: Unit[] = [];
  steps: StepRecord[] = [];
  /** Goes up whenever anything runs, on a host or on the controller, that could alter a plan. */
  activity = 0;
  planned = false;
  executed = false;
  stop?: Stop;
  #failures = 0;
  readonly #abort = new AbortController();
  readonly #warned = new Set<string>();
  readonly #shared = new Map<string, { value: unknown; dispose?: () => unknown }>();
  readonly #questions = pLimit(1);

  constructor(state: State, options: StateOptions) {
    this.state = state;
    this.options = options;
    this.configured = configSettings(state.config);
    this.callbacks = [...state.config.callbacks];
    this.limit = pLimit(state.config.PARALLEL);
    setMaxListeners(0, this.#abort.signal);
    this.adoptHosts();
  }

  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  adoptHosts(): void {
    const { inventory } = this.state;
    const inLimit = hostsInLimit(inventory, this.options);
    this.allHosts = inventory.hosts.map((host) => adoptHost(host, this));
    this.hosts = this.allHosts.filter((run) => inLimit.has(run.host));
  }

  activeHosts(): HostRun[] {
    return this.hosts.filter((host) => host.active);
  }

  requireBefore(stage: Stage): void {
    if (STAGES.indexOf(stage) <= STAGES.indexOf(this.stage)) {
      throw new UsageError(
        `This State is in ${this.stage} and cannot go back to ${stage}. Make a new State for each run.`,
      );
    }
  }

  enter(stage: Stage): void {
    this.requireBefore(stage);
    this.stage = stage;
    this.runOnce.clear();
    this.emit({ type: 'stageStart', stage });
  }

  emit(event: StateEvent): void {
    for (const handler of this.callbacks) {
      // A broken reporter must not end a deploy half-way.
      const complain = (error: unknown): void => {
        if (event.type !== 'message')
          this.warnOnce(`A callback handler failed on ${event.type}: ${toError(error).message}`);
      };
      try {
        const methods = handler as Partial<Record<string, (event: StateEvent) => unknown>>;
        const result = typeof handler === 'function' ? handler(event) : methods[event.type]?.(event);
        if (result instanceof Promise) result.catch(complain);
      } catch (error) {
        complain(error);
      }
    }
  }

  say(level: 'info' | 'debug' | 'warning', text: string, host?: Host): void {
    this.emit({ type: 'message', level, host, text: maskSecrets(text) });
  }

  warnOnce(text: string, host?: Host): void {
    const key = `${host?.name} ${text}`;
    if (this.#warned.has(key)) return;
    this.#warned.add(key);
    this.warnings.set(this.stage, (this.warnings.get(this.stage) ?? 0) + 1);
    this.say('warning', text, host);
  }

  /** Drops a host from the run, and stops the run if that is one too many. */
  failHost(host: HostRun, error: Error, result?: OperationResult): void {
    if (host.error) return;
    host.error = error;
    this.emit(
      host.reached
        ? { type: 'hostFail', host: host.host, error, result }
        : { type: 'hostConnectError', host: host.host, error },
    );
    const failed = ++this.#failures;
    const allowed = this.state.config.FAIL_PERCENT;
    if (allowed === undefined || failed * 100 <= allowed * this.hosts.length) return;
    this.halt({
      cause: 'failures',
      message: `${failed} of ${this.hosts.length} hosts failed, which is over FAIL_PERCENT (${allowed})`,
    });
  }

  halt({ cause, message }: Stop): void {
    if (this.stop) return;
    this.stop = { cause, message: maskSecrets(message) };
    this.#abort.abort();
    this.emit({ type: 'runStop', stop: this.stop });
  }

  /** Waits for the user, who may change anything meanwhile. */
  async pause<T>(question: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const answer = await this.#questions(question);
    if (performance.now() - start > PAUSE_MS) {
      this.activity++;
      for (const host of this.allHosts) host.facts.forget('changeable');
    }
    return answer;
  }

  async ask(question: string, options: { secret: boolean }): Promise<string | undefined> {
    return this.#questions(() => this.options.ask?.(question, options));
  }

  shared<T>(key: string, create: () => T, dispose?: (value: T) => unknown): T {
    if (!this.#shared.has(key)) {
      const value = create();
      this.#shared.set(key, { value, dispose: dispose && (() => dispose(value)) });
    }
    return this.#shared.get(key)?.value as T;
  }

  async disposeShared(): Promise<void> {
    for (const { dispose } of [...this.#shared.values()].reverse()) {
      try {
        await dispose?.();
      } catch (error) {
        this.warnOnce(`Could not clean up: ${toError(error).message}`);
      }
    }
    this.#shared.clear();
  }
}
