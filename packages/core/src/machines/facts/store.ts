import { toError } from '../../errors.ts';
import type { Connection, RemoteCommand, RemoteResult } from '../../model/connection/connection.ts';
import type { Answer, AskedFact, FactRead, Tolerance } from '../../model/facts/reader.ts';
import type { FactRequest } from '../../model/facts/request.ts';
import type { Freshness, Stamp } from '../freshness.ts';
import { BatchGate } from './batch-gate.ts';
import { answersOf, asFactError, groupRequests, type Probe, probeFor } from './probe.ts';

export interface FactEntry extends AskedFact {
  answer: Answer | Promise<Answer>;
  /** Set once answered. */
  read: (Stamp & { readonly failed: boolean }) | undefined;
}

export interface FactSource {
  connect(): Promise<Connection>;
  onProbe(probe: Probe): void;
}

/** One host's facts: merges equal requests, sends those made together in one round trip, and keeps the answers. */
export class FactStore {
  readonly gate = new BatchGate(() => this.#send());
  readonly #freshness: Freshness;
  readonly #source: FactSource;
  readonly #entries = new Map<string, FactEntry>();
  #queue = new Map<FactRequest, (answer: Answer) => void>();
  #serial = 0;
  #disturbances = 0;

  constructor(freshness: Freshness, source: FactSource) {
    this.#freshness = freshness;
    this.#source = source;
    freshness.watch(this);
  }

  /** Counts the times that the host may have changed. */
  get disturbances(): number {
    return this.#disturbances;
  }

  load(request: FactRequest, tolerance: Tolerance): FactEntry {
    const known = this.#entries.get(request.key);
    if (known && this.serves(known, tolerance)) return known;
    const { entry, settle } = this.#open(request);
    this.#queue.set(request, settle);
    this.gate.request();
    return entry;
  }

  /** Whether an answer is still the current one, and recent enough to leave a step with nothing to do at that. */
  stands({ request, answer }: FactRead): boolean {
    return this.#entries.get(request.key)?.serial === answer && (this.#freshness.followsPlan || this.has(request));
  }

  has(request: FactRequest): boolean {
    const entry = this.#entries.get(request.key);
    return entry !== undefined && this.serves(entry, 'recent');
  }

  /** Forgets answers: after a change all but the constant ones, after a reconnection all. */
  forget(which: 'changeable' | 'failed' | 'all'): void {
    this.#disturbances++;
    for (const [key, { request, read }] of this.#entries) {
      const keep =
        which === 'failed' ? !read?.failed : which === 'changeable' && request.fact.constant && !read?.failed;
      if (!keep) this.#entries.delete(key);
    }
  }

  /** Commands to send behind a change, and the way to take in their results. */
  trailing(requests: readonly FactRequest[]): {
    commands: RemoteCommand[];
    accept(results: readonly RemoteResult[]): void;
  } {
    const probes = this.#probes(
      [...new Map(requests.map((request) => [request.key, request])).values()].filter(({ fact }) => !fact.constant),
      () => {},
    );
    const accept = (results: readonly RemoteResult[]): void => {
      for (const [at, probe] of probes.entries()) {
        // What did not run is read again in its own turn, where a failure belongs.
        if (results[at]?.status !== 'exited') continue;
        const answers = answersOf(probe, results[at]);
        for (const [index, request] of probe.requests.entries()) this.#open(request).settle(answers[index] as Answer);
      }
    };
    return { commands: probes.map((probe) => probe.command), accept };
  }

  serves({ read, request }: FactEntry, tolerance: Tolerance): boolean {
    return !read || (request.fact.constant && !read.failed) || this.#freshness.serves(read, tolerance);
  }

  #open(request: FactRequest): { entry: FactEntry; settle: (answer: Answer) => void } {
    const stamp = this.#freshness.stamp();
    let resolve: (answer: Answer) => void;
    const entry: FactEntry = {
      request,
      serial: ++this.#serial,
      answer: new Promise((given) => {
        resolve = given;
      }),
      read: undefined,
    };
    this.#entries.set(request.key, entry);
    const settle = (answer: Answer): void => {
      entry.answer = answer;
      entry.read = { failed: 'error' in answer, ...stamp() };
      resolve(answer);
    };
    return { entry, settle };
  }

  #probes(requests: readonly FactRequest[], refuse: (request: FactRequest, error: Error) => void): Probe[] {
    return groupRequests(requests).flatMap((group) => {
      try {
        const probe = probeFor(group);
        this.#source.onProbe(probe);
        return [probe];
      } catch (thrown) {
        for (const request of group) refuse(request, asFactError(request.fact, thrown));
        return [];
      }
    });
  }

  async #send(): Promise<void> {
    const queue = this.#queue;
    this.#queue = new Map();
    try {
      const connection = await this.#source.connect();
      const byIdentity = new Map<string, Probe[]>();
      for (const probe of this.#probes([...queue.keys()], (request, error) => queue.get(request)?.({ error }))) {
        const { identityKey } = (probe.requests[0] as FactRequest).access;
        if (!byIdentity.get(identityKey)?.push(probe)) byIdentity.set(identityKey, [probe]);
      }
      // Each identity has its own shell, so their round trips can overlap.
      const replies = await Promise.all(
        [...byIdentity.values()].map(async (probes) => ({
          probes,
          results: await connection.run(probes.map(({ command }) => ({ ...command, runsAfterFailure: true }))),
        })),
      );
      for (const { probes, results } of replies) {
        for (const [at, probe] of probes.entries()) {
          const answers = answersOf(probe, results[at]);
          for (const [index, request] of probe.requests.entries()) queue.get(request)?.(answers[index] as Answer);
        }
      }
    } catch (thrown) {
      for (const settle of queue.values()) settle({ error: toError(thrown) });
    }
  }
}
