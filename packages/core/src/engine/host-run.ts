import pLimit from 'p-limit';
import { dataSettings } from '../arguments/defaults.ts';
import { mergeSettings, type Settings } from '../arguments/global.ts';
import { identityOf } from '../arguments/identity.ts';
import type { Connection } from '../connection/connection.ts';
import { addressOf, type Data, findConnector, parseHostName } from '../connection/connector.ts';
import type { Frame } from '../deploy/call-site.ts';
import type { Position, Site } from '../deploy/position.ts';
import type { RollingBlock } from '../deploy/rolling.ts';
import { type DeployScope, inScope } from '../deploy/scope.ts';
import { ConnectionError, UsageError } from '../errors.ts';
import { FactStore } from '../facts/store.ts';
import { type Host, recordOf } from '../inventory/host.ts';
import type { OperationRun } from '../operations/operation-run.ts';
import { maskSecrets } from '../text/secret.ts';
import type { Engine } from './engine.ts';
import { Forecast } from './forecast.ts';
import { HostHandlers } from './handlers.ts';

/** A point at which notified handlers run. `ownOnly` leaves those notified only before its rolling block. */
export interface Flush {
  readonly kind: 'flush';
  readonly frames: readonly Frame[];
  readonly rolling?: RollingBlock;
  readonly ownOnly: boolean;
}

const hostRuns = new WeakMap<object, HostRun>();

export function adoptHost(host: Host, engine: Engine): HostRun {
  const run = hostRuns.get(host) ?? new HostRun(host, engine);
  if (run.engine !== engine)
    throw new UsageError('This Inventory already belongs to a State. Make a new one for each State.');
  hostRuns.set(host, run);
  return run;
}

export function hostRunOf(host: Host<unknown>): HostRun {
  const run = hostRuns.get(host);
  if (!run) throw new UsageError(`${host.name} is in no run yet. Give its Inventory to a State first.`);
  return run;
}

/** One host's part in a run. */
export class HostRun {
  readonly host: Host;
  readonly engine: Engine;
  readonly facts: FactStore;
  readonly handlers: HostHandlers = new HostHandlers(this);
  /** What the deploy has called and is not yet in `runs`, where flushes have become their handlers' operations. */
  readonly recorded: (OperationRun | Flush)[] = [];
  readonly runs: OperationRun[] = [];
  /** One at a time: laying out `recorded`, planning, and operations that change this host. */
  readonly layingOut = pLimit(1);
  readonly planning = pLimit(1);
  readonly changing = pLimit(1);
  forecast = new Forecast();
  /** The scope of the last deploy that ran, for handlers that no operation of this run notifies. */
  rootScope?: DeployScope;
  connection?: Connection;
  error?: Error;
  /** Set by `stopHost`; `stoppedInTurn` when that happened during Execute, with operations still to come. */
  stopReason?: string;
  stoppedInTurn = false;
  #connecting?: Promise<Connection>;
  readonly #defaults = new Map<Settings, Settings>();
  readonly #calls = new Map<Site, number>();

  constructor(host: Host, engine: Engine) {
    this.host = host;
    this.engine = engine;
    this.facts = new FactStore({
      connect: () => this.connect(),
      activity: () => (engine.stage === 'Execute' ? engine.activity : undefined),
      onProbe: ({ fact, command }) =>
        engine.emit({ type: 'factLoad', host, fact: fact.name, script: maskSecrets(command.script) }),
    });
  }

  get reached(): boolean {
    return this.connection !== undefined;
  }

  get active(): boolean {
    return this.reached && !this.error;
  }

  /** The global arguments that its operations start from: a config's, under the host's data. */
  defaults(configured = this.engine.configured): Settings {
    const settings =
      this.#defaults.get(configured) ?? mergeSettings(configured, dataSettings(this.host.name, recordOf(this.host)));
    this.#defaults.set(configured, settings);
    return settings;
  }

  /** After a hook or a group that it joined may have changed the host's data. */
  forgetDefaults(): void {
    this.#defaults.clear();
  }

  nextPosition(frames: readonly Frame[]): Position {
    return this.engine.sites.next(frames, this.#calls);
  }

  /** Connects once; a failure is final. */
  connect(): Promise<Connection> {
    if (this.engine.stage === 'Disconnect') {
      return Promise.reject(new ConnectionError(`The run is over, and ${this.host.name} is disconnected.`));
    }
    this.#connecting ??= inScope({}, () => this.#open());
    return this.#connecting;
  }

  /** Waits for an attempt to connect, if there is one, to end either way. */
  async settled(): Promise<void> {
    await this.#connecting?.catch(() => {});
  }

  /** Wraps anything that may change the host. */
  async disturb<T>(work: () => Promise<T>): Promise<T> {
    this.#forget();
    try {
      return await work();
    } finally {
      this.#forget();
    }
  }

  #forget(): void {
    this.engine.activity++;
    this.facts.forget('changeable');
  }

  // Without the running deploy's defaults, which must not decide how a host is reached.
  #data(): Readonly<Data> {
    return recordOf(this.host).data();
  }

  async #open(): Promise<Connection> {
    const { host, engine } = this;
    engine.emit({ type: 'hostBeforeConnect', host });
    const address = addressOf(host.name, this.#data());
    this.connection = await findConnector(address).connect({
      name: host.name,
      target: parseHostName(address).target,
      data: this.#data(),
      connectTimeout: engine.state.config.CONNECT_TIMEOUT,
      identity: identityOf(this.defaults(engine.sections[0]?.configured)),
      ask: (question, options) => engine.ask(question, options),
      shared: (key, create, dispose) => engine.shared(key, create, dispose),
      inform: (message) => engine.say('info', message, host),
      warn: (message) => engine.warnOnce(message, host),
    });
    engine.emit({ type: 'hostConnect', host });
    return this.connection;
  }
}
