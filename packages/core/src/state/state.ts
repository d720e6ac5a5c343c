import { Engine } from '../engine/engine.ts';
import { hostRunOf } from '../engine/host-run.ts';
import { ArgumentError } from '../errors.ts';
import type { Host } from '../inventory/host.ts';
import { Inventory } from '../inventory/inventory.ts';
import type { Step } from '../operations/result.ts';
import { Config, type ConfigOptions } from './config.ts';
import type { CallbackHandler, Stage, Stop } from './events.ts';
import type { StateOptions } from './options.ts';
import { type Counts, countResults, type Report, reportOf, resultsOf } from './report.ts';

export let engineOf: (state: State) => Engine;

/** One run over one inventory. */
export class State {
  readonly inventory: Inventory;
  readonly config: Config;
  readonly dry: boolean;
  readonly #engine: Engine;

  static {
    engineOf = (state) => state.#engine;
  }

  constructor(inventory: Inventory, config: Config | ConfigOptions = {}, options: StateOptions = {}) {
    if (!(inventory instanceof Inventory))
      throw new ArgumentError('A State needs an Inventory: new State(new Inventory([...])).');
    this.inventory = inventory;
    this.config = config instanceof Config ? config : new Config(config);
    this.dry = options.dry ?? false;
    this.#engine = new Engine(this, options);
  }

  /** It only ever moves forward. */
  get stage(): Stage {
    return this.#engine.stage;
  }

  /** The hosts that this run works on. */
  get limitHosts(): Host[] {
    return this.#engine.hosts.map((run) => run.host);
  }

  /** The hosts in the limit that are connected and have not failed. */
  get activeHosts(): Host[] {
    return this.#engine.activeHosts().map((run) => run.host);
  }

  /** The hosts in the limit that failed or could not be reached. */
  get failedHosts(): Host[] {
    return this.#engine.hosts.filter((run) => run.error).map((run) => run.host);
  }

  /** The operations in the order in which they run, once planned. */
  get steps(): readonly Step[] {
    return this.#engine.steps;
  }

  /** Why the run ended early, if it did. */
  get stop(): Stop | undefined {
    return this.#engine.stop;
  }

  /** Aborts when the run stops early, so that an operation that only waits can give up. */
  get signal(): AbortSignal {
    return this.#engine.signal;
  }

  addCallbackHandler(handler: CallbackHandler): void {
    this.#engine.callbacks.push(handler);
  }

  getPlanCounts(host: Host): Counts {
    return countResults(resultsOf(hostRunOf(host), 'planned'));
  }

  getResultCounts(host: Host): Counts {
    return countResults(resultsOf(hostRunOf(host), 'outcome'));
  }

  getWarningCount(stage: Stage = this.stage): number {
    return this.#engine.warnings.get(stage) ?? 0;
  }

  /** Reports a warning, once for each text and host. */
  warn(message: string, host?: Host): void {
    this.#engine.warnOnce(message, host);
  }

  /** One value a run for each key, such as a cache. `dispose` is called after the last host has disconnected. */
  shared<T>(key: string, create: () => T, dispose?: (value: T) => unknown): T {
    return this.#engine.shared(key, create, dispose);
  }

  /** Starts no new operation; those that are running end by themselves. */
  interrupt(): void {
    this.#engine.halt({ cause: 'interrupted', message: 'Interrupted' });
  }

  /** Every host's results so far; in a dry run, its plan. */
  report(): Report {
    return reportOf(this.#engine);
  }
}
