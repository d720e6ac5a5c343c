import type { Host, OperationResult, State, StateEvent, Step } from '@fig-deploy/core';
import type { Differ } from './diff.ts';
import { hostList } from './host-list.ts';
import { type Entry, type Layout, nameWidthOf, type Row, rowsOf } from './rows.ts';
import type { Screen, StreamName } from './screen.ts';
import { bold, dim, type Text } from './text.ts';

export interface ResultOptions {
  readonly verbosity: number;
  readonly differ?: Differ;
  /** Show what commands printed even when they succeeded. */
  readonly output?: boolean;
}

/** Prints a deploy's plan, and each operation's results once all the hosts that run it together have finished it. */
export class Results {
  readonly #screen: Screen;
  readonly #state: State;
  readonly #output?: boolean;
  readonly #order = new Map<string, number>();
  readonly #seen = new Map<Step, Set<string>>();
  readonly #pending = new Map<Step, Entry[]>();
  /** What `atRuntime` called has a step for each host; the same call on several hosts shares a key here. */
  readonly #nested = new Map<string, Entry[]>();
  readonly #nestedCalls = new Map<string, number>();
  #layout: Layout;
  #serialHost?: Host;

  constructor(screen: Screen, state: State, { verbosity, differ, output }: ResultOptions) {
    this.#screen = screen;
    this.#state = state;
    this.#output = output;
    this.#layout = { verbosity, differ, hostCount: 0, nameWidth: 0, width: screen.width('stdout') };
  }

  follow(event: StateEvent): void {
    switch (event.type) {
      case 'planReady':
        for (const [at, host] of this.#state.limitHosts.entries()) this.#order.set(host.name, at);
        this.#layout = {
          ...this.#layout,
          hostCount: this.#order.size,
          nameWidth: nameWidthOf(event.steps, this.#layout.width),
        };
        break;
      case 'batchStart':
        this.flush();
        this.#heading([`Batch ${event.batch} of ${event.of}: `, hostList(event.hosts.map(String), 5)]);
        break;
      case 'operationHostStart':
        if (!event.step.nested) this.#starting(event.step, event.host);
        break;
      case 'operationHostSuccess':
      case 'operationHostError':
      case 'operationHostSkip':
        this.#add(event.step, event.host, event.result);
        break;
      case 'operationEnd':
        if (!event.step.nested || this.#order.size === 1) this.flush((step) => step === event.step);
        break;
    }
  }

  /** With `brief`, leaves out what runs nothing. */
  printPlan(steps: readonly Step[], stream: StreamName, brief = false): void {
    for (const step of steps) {
      const seen = new Set<string>();
      this.#seen.set(step, seen);
      const entries = [...step.planned].map(([host, result]): Entry => [host.name, result]);
      const rows = rowsOf(entries, this.#layout, { plan: true, seen });
      const runs = entries.some(([, { status, commands }]) => status === 'unchanged' && commands.length > 0);
      const matters = ({ status }: Row): boolean => status !== 'skipped' && (status !== 'unchanged' || runs);
      this.#print(brief ? rows.filter(matters) : rows, stream);
    }
  }

  flush(only: (step: Step) => boolean = () => true): void {
    const steps = [...this.#pending].filter(([step]) => only(step));
    for (const entries of this.#nested.values()) this.#printResults(entries);
    this.#nested.clear();
    this.#nestedCalls.clear();
    for (const [step, entries] of steps) {
      this.#pending.delete(step);
      this.#printResults(entries, this.#seen.get(step));
    }
  }

  // With SERIAL and in a rolling batch, a step stays open for later hosts after these have moved on.
  #starting(step: Step, host: Host): void {
    const { SERIAL, NO_WAIT } = this.#state.config;
    const leftBehind = (other: Step): boolean => other !== step || SERIAL;
    if ((SERIAL || !NO_WAIT) && [...this.#pending.keys()].some(leftBehind)) this.flush(leftBehind);
    if (!SERIAL || this.#serialHost === host || this.#order.size === 1) return;
    this.#serialHost = host;
    this.#heading([host.name, dim(` (${(this.#order.get(host.name) ?? 0) + 1} of ${this.#order.size})`)]);
  }

  #add(step: Step, host: Host, result: OperationResult): void {
    if (!step.nested) {
      append(this.#pending, step, [host.name, result]);
      return;
    }
    const site = `${step.location?.file}:${step.location?.line}`;
    const count = this.#nestedCalls.get(`${host} ${site}`) ?? 0;
    this.#nestedCalls.set(`${host} ${site}`, count + 1);
    append(this.#nested, `${count} ${site}`, [host.name, result]);
  }

  #printResults(entries: Entry[], seen?: Set<string>): void {
    entries.sort(([a], [b]) => (this.#order.get(a) ?? 0) - (this.#order.get(b) ?? 0));
    this.#print(rowsOf(entries, this.#layout, { plan: false, output: this.#output, seen }), 'stdout');
  }

  #print(rows: readonly Row[], stream: StreamName): void {
    for (const { lines, errors } of rows) {
      this.#screen.print(stream, lines);
      this.#screen.print('stderr', errors);
    }
  }

  #heading(text: Text): void {
    this.#screen.print('stdout', ['', bold(text)]);
  }
}

function append<K>(lists: Map<K, Entry[]>, key: K, entry: Entry): void {
  const list = lists.get(key);
  if (list) list.push(entry);
  else lists.set(key, [entry]);
}
