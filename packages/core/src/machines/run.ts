import { setMaxListeners } from 'node:events';
import pLimit, { type LimitFunction } from 'p-limit';
import { toError, UsageError } from '../errors.ts';
import { configSettings } from '../model/arguments/defaults.ts';
import type { Settings } from '../model/arguments/global.ts';
import type { Host } from '../model/inventory/host.ts';
import type { OperationResult } from '../model/operations/result.ts';
import { type CallbackHandler, STAGES, type Stage, type StateEvent, type Stop } from '../model/run/events.ts';
import type { StateOptions } from '../model/run/options.ts';
import type { State } from '../model/run/state.ts';
import { maskSecrets } from '../text/secret.ts';
import { Freshness } from './freshness.ts';
import type { Machine } from './machine.ts';

/** What all stages share: the machines, the events, and whether the run goes on. It knows nothing of operations. */
export class Run {
  readonly state: State;
  readonly options: StateOptions;
  /** The config's defaults for global arguments. */
  readonly configured: Settings;
  readonly callbacks: CallbackHandler[];
  readonly warnings = new Map<Stage, number>();
  readonly freshness = new Freshness();
  /** Holds work on hosts to `PARALLEL` at once. Nothing inside it may wait for it again. */
  readonly limit: LimitFunction;
  stage: Stage = 'Setup';
  /** Of every host of the inventory, and of those in the limit. */
  allMachines: readonly Machine[] = [];
  machines: readonly Machine[] = [];
  stop?: Stop;
  #failures = 0;
  readonly #abort = new AbortController();
  readonly #interruption = new AbortController();
  readonly #warned = new Set<string>();
  readonly #shared = new Map<string, { value: unknown; dispose?: () => unknown }>();
  readonly #questions = pLimit(1);

  constructor(state: State, options: StateOptions) {
    this.state = state;
    this.options = options;
    this.configured = configSettings(state.config);
    this.callbacks = [...state.config.callbacks];
    this.limit = pLimit(state.config.PARALLEL);
    setMaxListeners(0, this.#abort.signal, this.#interruption.signal);
  }

  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  /** Unlike `signal`, not aborted by failures: a host that is still connecting then is not unreachable. */
  get interruption(): AbortSignal {
    return this.#interruption.signal;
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
  fail(machine: Machine, error: Error, result?: OperationResult): void {
    if (machine.error) return;
    machine.error = error;
    const { host } = machine;
    this.emit(machine.reached ? { type: 'hostFail', host, error, result } : { type: 'hostConnectError', host, error });
    const failed = ++this.#failures;
    const allowed = this.state.config.FAIL_PERCENT;
    if (allowed === undefined || failed * 100 <= allowed * this.machines.length) return;
    this.halt({
      cause: 'failures',
      message: `${failed} of ${this.machines.length} hosts failed, which is over FAIL_PERCENT (${allowed})`,
    });
  }

  halt({ cause, message }: Stop): void {
    if (cause === 'interrupted') this.#interruption.abort();
    if (this.stop) return;
    this.stop = { cause, message: maskSecrets(message) };
    this.#abort.abort();
    this.emit({ type: 'runStop', stop: this.stop });
  }

  /** Waits for the user, who may change anything meanwhile. */
  pause<T>(question: () => Promise<T>): Promise<T> {
    return this.freshness.waitFor(() => this.#questions(question));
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
