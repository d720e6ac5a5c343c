import type { SourceLocation } from '../errors.ts';
import type { Run } from '../machines/run.ts';
import type { Host } from '../model/inventory/host.ts';
import { type Call, isShown } from '../model/operations/call.ts';
import { resultOf } from '../model/operations/describe.ts';
import type { OperationResult, Outcome, Step } from '../model/operations/result.ts';
import type { StepAnswer } from '../model/run/options.ts';
import type { RunPlan } from '../plan/plan.ts';
import type { StepCalls } from '../record/order.ts';

const EVENTS: Partial<Record<Outcome['status'], 'operationHostError' | 'operationHostSkip'>> = {
  failed: 'operationHostError',
  skipped: 'operationHostSkip',
};

/** One step across its hosts as users see it, and the events that report on it. */
export class StepProgress implements Step {
  readonly name: string;
  readonly operation: string;
  readonly tasks: readonly string[];
  readonly handler?: string;
  readonly location?: SourceLocation;
  readonly rolling: boolean;
  readonly nested: boolean;
  readonly hosts: readonly Host[];
  readonly results = new Map<Host, OperationResult>();
  readonly #calls: StepCalls;
  readonly #run: Run;
  readonly #currentPlan: () => RunPlan | undefined;
  #byHost?: ReadonlyMap<Host, Call>;
  #planned?: { readonly plan?: RunPlan; readonly results: Map<Host, OperationResult> };
  #answer?: Promise<StepAnswer>;
  #remaining: number;
  #open = false;

  constructor(calls: StepCalls, run: Run, currentPlan: () => RunPlan | undefined) {
    const [first] = calls;
    const described = resultOf(first, { status: 'unknown' });
    this.name = described.name;
    this.operation = described.operation;
    this.tasks = described.tasks;
    this.handler = described.handler;
    this.location = described.location;
    this.rolling = first.scope.rolling !== undefined;
    this.nested = first.scope.recorder.immediate;
    this.hosts = calls.map((call) => call.host);
    this.#calls = calls;
    this.#run = run;
    this.#currentPlan = currentPlan;
    this.#remaining = calls.length;
  }

  get planned(): ReadonlyMap<Host, OperationResult> {
    const plan = this.#currentPlan();
    if (!this.#planned || this.#planned.plan !== plan) {
      const steps = this.#calls.flatMap((call) => plan?.stepOf(call) ?? []);
      this.#planned = { plan, results: new Map(steps.map((step) => [step.call.host, resultOf(step.call, step)])) };
    }
    return this.#planned.results;
  }

  get shown(): boolean {
    return isShown(this.#calls[0]);
  }

  /** Its calls on these hosts, or on all. */
  calls(hosts?: readonly Host[]): readonly Call[] {
    if (!hosts) return this.#calls;
    this.#byHost ??= new Map(this.#calls.map((call) => [call.host, call]));
    return hosts.flatMap((host) => this.#byHost?.get(host) ?? []);
  }

  /** Asks once, however many hosts want to know. */
  answer(ask: () => Promise<StepAnswer>): Promise<StepAnswer> {
    this.#answer ??= ask();
    return this.#answer;
  }

  begin({ host }: Call): void {
    if (!this.shown) return;
    if (!this.#open) this.#run.emit({ type: 'operationStart', step: this });
    this.#open = true;
    this.#run.emit({ type: 'operationHostStart', host, step: this });
  }

  report(call: Call, outcome: Outcome): OperationResult {
    const { host } = call;
    const result = resultOf(call, outcome);
    this.results.set(host, result);
    if (this.shown)
      this.#run.emit({ type: EVENTS[outcome.status] ?? 'operationHostSuccess', host, step: this, result });
    return result;
  }

  /** One host is past this step, whether or not it ran it. */
  leave(): void {
    if (--this.#remaining === 0) this.close();
  }

  close(): void {
    if (this.#open) this.#run.emit({ type: 'operationEnd', step: this });
    this.#open = false;
  }
}
