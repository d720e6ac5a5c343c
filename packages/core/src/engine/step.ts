import { comparePositions, type Position } from '../deploy/position.ts';
import type { RollingBlock } from '../deploy/rolling.ts';
import type { SourceLocation } from '../errors.ts';
import type { Host } from '../inventory/host.ts';
import { isShown, type OperationRun, type Outcome, resultOf } from '../operations/operation-run.ts';
import type { OperationResult, Step } from '../operations/result.ts';
import type { StepAnswer } from '../state/options.ts';
import type { HostRun } from './host-run.ts';
import { mergeChains } from './order.ts';

/** A rolling block is one node of the DAG, with an order of its own inside. */
export interface RollingUnit {
  readonly block: RollingBlock;
  readonly hosts: readonly HostRun[];
  readonly steps: readonly StepRecord[];
  /** The hosts that have had their turn. */
  readonly rolled: HostRun[];
}

export type Unit = StepRecord | RollingUnit;

/** One node of the DAG, and the events that report on it. */
export class StepRecord implements Step {
  readonly name: string;
  readonly operation: string;
  readonly tasks: readonly string[];
  readonly handler?: string;
  readonly location?: SourceLocation;
  readonly rolling: boolean;
  readonly nested: boolean;
  readonly hosts: readonly Host[];
  readonly results = new Map<Host, OperationResult>();
  readonly #runs: ReadonlyMap<HostRun, OperationRun>;
  readonly #first: OperationRun;
  #planned?: Map<Host, OperationResult>;
  #answer?: Promise<StepAnswer>;
  #remaining: number;
  #open = false;

  constructor(runs: readonly OperationRun[]) {
    const first = runs[0] as OperationRun;
    const described = resultOf(first, { status: 'unknown' });
    this.name = described.name;
    this.operation = described.operation;
    this.tasks = described.tasks;
    this.handler = described.handler;
    this.location = described.location;
    this.rolling = first.scope.rolling !== undefined;
    this.nested = first.scope.recorder.immediate;
    this.hosts = runs.map((run) => run.host.host);
    this.#runs = new Map(runs.map((run) => [run.host, run]));
    this.#first = first;
    this.#remaining = runs.length;
    for (const run of runs) run.step = this;
  }

  get planned(): ReadonlyMap<Host, OperationResult> {
    this.#planned ??= new Map(
      this.runs().flatMap((run) => (run.planned ? [[run.host.host, resultOf(run, run.planned)]] : [])),
    );
    return this.#planned;
  }

  get shown(): boolean {
    return isShown(this.#first);
  }

  /** Its runs on these hosts, or on all. */
  runs(hosts?: readonly HostRun[]): OperationRun[] {
    return hosts ? hosts.flatMap((host) => this.#runs.get(host) ?? []) : [...this.#runs.values()];
  }

  /** Asks once, however many hosts want to know. */
  answer(ask: () => Promise<StepAnswer>): Promise<StepAnswer> {
    this.#answer ??= ask();
    return this.#answer;
  }

  begin({ host }: OperationRun): void {
    if (!this.shown) return;
    if (!this.#open) host.engine.emit({ type: 'operationStart', step: this });
    this.#open = true;
    host.engine.emit({ type: 'operationHostStart', host: host.host, step: this });
  }

  settle(run: OperationRun, outcome: Outcome): OperationResult {
    const { host, engine } = run.host;
    const result = resultOf(run, outcome);
    run.outcome = outcome;
    this.results.set(host, result);
    if (this.shown) engine.emit({ type: EVENTS[outcome.status] ?? 'operationHostSuccess', host, step: this, result });
    return result;
  }

  /** One host is past this step, whether or not it ran it. */
  leave(): void {
    if (--this.#remaining === 0) this.close();
  }

  close(): void {
    if (this.#open) this.#first.host.engine.emit({ type: 'operationEnd', step: this });
    this.#open = false;
  }
}

const EVENTS: Partial<Record<Outcome['status'], 'operationHostError' | 'operationHostSkip'>> = {
  failed: 'operationHostError',
  skipped: 'operationHostSkip',
};

/** Puts the hosts' operations in one order. */
export function orderRuns(hosts: readonly HostRun[]): Unit[] {
  const chains = hosts.map((host) => stretchesOf(host.runs));
  return mergeChains(chains, positionOf, comparePositions).map((stretches) => {
    const firsts = stretches.map((stretch) => stretch[0] as OperationRun);
    const block = firsts[0]?.scope.rolling;
    if (!block) return new StepRecord(firsts);
    const steps = mergeChains(stretches, (run) => run.position, comparePositions).map((runs) => new StepRecord(runs));
    return { block, steps, hosts: firsts.map((run) => run.host), rolled: [] };
  });
}

export function stepsOf(units: readonly Unit[]): StepRecord[] {
  return units.flatMap((unit) => (unit instanceof StepRecord ? unit : unit.steps));
}

// Each operation alone, but those of a rolling block together.
function stretchesOf(runs: readonly OperationRun[]): OperationRun[][] {
  const stretches: OperationRun[][] = [];
  for (const run of runs) {
    const last = stretches.at(-1);
    if (run.scope.rolling && last?.[0]?.scope.rolling === run.scope.rolling) last.push(run);
    else stretches.push([run]);
  }
  return stretches;
}

function positionOf([first]: readonly OperationRun[]): Position {
  const run = first as OperationRun;
  return run.scope.rolling?.position ?? run.position;
}
