import type { Host, Report, Stage, State, StateEvent, Step } from '@fig-deploy/core';

export interface Work {
  readonly step: Step;
  readonly since: number;
  /** Its place among the host's operations in the report. */
  readonly index: number;
}

type Transfer = StateEvent & { type: 'transferProgress' };

export const ABANDONED = 'It was still running when the run ended, and may be partly done.';

/** What a run is doing right now. */
export class Activity {
  readonly started = performance.now();
  stage: Stage = 'Setup';
  /** Hosts that have not finished connecting, or planning. */
  readonly waiting = new Set<Host>();
  readonly working = new Map<Host, Work>();
  readonly transfers = new Map<Host, Transfer>();
  hostCount = 0;
  failures = 0;
  /** Operations on hosts: all that are planned, and those that have ended. */
  total = 0;
  ended = 0;
  readonly #state: State;
  readonly #failed = new Set<Host>();
  readonly #results = new Map<Host, number>();

  constructor(state: State) {
    this.#state = state;
  }

  follow(event: StateEvent): void {
    switch (event.type) {
      case 'stageStart':
        this.stage = event.stage;
        this.waiting.clear();
        if (event.stage === 'Prepare') for (const host of this.#state.activeHosts) this.waiting.add(host);
        break;
      case 'hostBeforeConnect':
        // Not earlier: a hook may add hosts.
        if (this.hostCount > 0) break;
        for (const host of this.#state.limitHosts) this.waiting.add(host);
        this.hostCount = this.waiting.size;
        break;
      case 'hostConnect':
        if (this.stage === 'Connect') this.waiting.delete(event.host);
        break;
      case 'hostPlanned':
        this.waiting.delete(event.host);
        break;
      case 'hostConnectError':
      case 'hostFail':
        this.failures = this.#failed.add(event.host).size;
        this.waiting.delete(event.host);
        break;
      case 'planReady':
        this.total = event.steps.reduce((sum, step) => sum + step.hosts.length, 0);
        break;
      case 'operationHostStart':
        if (event.step.nested) break;
        this.working.set(event.host, {
          step: event.step,
          since: performance.now(),
          index: this.#results.get(event.host) ?? 0,
        });
        break;
      case 'operationHostSuccess':
      case 'operationHostError':
      case 'operationHostSkip':
        this.#results.set(event.host, (this.#results.get(event.host) ?? 0) + 1);
        this.transfers.delete(event.host);
        if (event.step.nested) break;
        this.working.delete(event.host);
        this.ended++;
        break;
      case 'transferProgress':
        if (event.done) this.transfers.delete(event.host);
        else this.transfers.set(event.host, event);
        break;
    }
  }

  /** The hosts at work on each step, the longest at it first. */
  bySteps(): Map<Step, { hosts: string[]; since: number }> {
    const steps = new Map<Step, { hosts: string[]; since: number }>();
    for (const [host, { step, since }] of this.working) {
      const entry = steps.get(step) ?? { hosts: [], since };
      steps.set(step, entry);
      entry.hosts.push(host.name);
    }
    return steps;
  }

  /** For a run that ends at once: what is still running was not skipped, and nobody will learn how it ends. */
  abandon(report: Report): Report {
    if (this.working.size === 0) return report;
    const error = ABANDONED;
    const indexes = new Map([...this.working].map(([host, { index }]) => [host.name, index]));
    const hosts = report.hosts.map((host) => {
      const index = indexes.get(host.name);
      const operation = index !== undefined && host.operations[index];
      if (!operation) return host;
      const { failed, skipped } = host.counts;
      return {
        ...host,
        status: 'failed' as const,
        error,
        reason: undefined,
        counts: { ...host.counts, failed: failed + 1, skipped: skipped - 1 },
        operations: host.operations.with(index, { ...operation, status: 'failed', reason: undefined, error }),
      };
    });
    return { ...report, ok: false, hosts };
  }
}
