import { countResults, reportOf, resultsOf } from '../apply/report.ts';
import { ArgumentError } from '../errors.ts';
import { unknownKeys } from '../model/arguments/unknown-keys.ts';
import type { Host } from '../model/inventory/host.ts';
import { Inventory } from '../model/inventory/inventory.ts';
import type { Step } from '../model/operations/result.ts';
import { Config, type ConfigOptions } from '../model/run/config.ts';
import type { CallbackHandler, Stage, Stop } from '../model/run/events.ts';
import { STATE_OPTIONS, type StateOptions } from '../model/run/options.ts';
import type { Counts, Report } from '../model/run/report.ts';
import type { State as StateMembers } from '../model/run/state.ts';
import { currentScope } from '../model/scope.ts';
import { Engine } from './engine.ts';

// Not a private field, which would keep the `state` that a deploy is given from counting as one of these.
const engines = new WeakMap<StateMembers, Engine>();

export function engineOf(state: StateMembers): Engine {
  const engine = engines.get(state);
  if (!engine) throw new ArgumentError('The first argument must be a State: new State(inventory).');
  return engine;
}

/** One run over one inventory. */
export class State implements StateMembers {
  readonly inventory: Inventory;
  readonly config: Config;
  readonly dry: boolean;

  constructor(inventory: Inventory, config: Config | ConfigOptions = {}, options: StateOptions = {}) {
    if (!(inventory instanceof Inventory))
      throw new ArgumentError('A State needs an Inventory: new State(new Inventory([...])).');
    this.inventory = inventory;
    this.config = config instanceof Config ? config : new Config(config);
    this.dry = options.savePlan !== undefined || (options.dry ?? false);
    const engine = new Engine(this, options);
    engine.earlyWarnings.push(...unknownKeys('State', options, STATE_OPTIONS));
    engines.set(this, engine);
  }

  get stage(): Stage {
    return engineOf(this).run.stage;
  }

  get limitHosts(): Host[] {
    return engineOf(this).run.machines.map(({ host }) => host);
  }

  get activeHosts(): Host[] {
    return engineOf(this).run.machines.flatMap(({ host, active }) => (active ? host : []));
  }

  get failedHosts(): Host[] {
    return engineOf(this).run.machines.flatMap(({ host, error }) => (error ? host : []));
  }

  get steps(): readonly Step[] {
    return engineOf(this).steps;
  }

  get stop(): Stop | undefined {
    return engineOf(this).run.stop;
  }

  get signal(): AbortSignal {
    // A stop is a reason to put a transaction back, and must not cut that short.
    return currentScope().deploy?.puttingBack ? new AbortController().signal : engineOf(this).run.signal;
  }

  addCallbackHandler(handler: CallbackHandler): void {
    engineOf(this).run.callbacks.push(handler);
  }

  getPlanCounts(host: Host): Counts {
    const engine = engineOf(this);
    return countResults(resultsOf(engine, engine.memberFor(host).machine, 'planned'));
  }

  getResultCounts(host: Host): Counts {
    const engine = engineOf(this);
    return countResults(resultsOf(engine, engine.memberFor(host).machine, 'real'));
  }

  getWarningCount(stage: Stage = this.stage): number {
    return engineOf(this).run.warnings.get(stage) ?? 0;
  }

  warn(message: string, host?: Host): void {
    engineOf(this).run.warnOnce(message, host);
  }

  shared<T>(key: string, create: () => T, dispose?: (value: T) => unknown): T {
    return engineOf(this).run.shared(key, create, dispose);
  }

  interrupt(): void {
    engineOf(this).run.halt({ cause: 'interrupted', message: 'Interrupted' });
  }

  report(): Report {
    return reportOf(engineOf(this));
  }
}
