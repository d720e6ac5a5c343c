import type { Tolerance } from '../model/facts/reader.ts';

const MAX_AGE_MS = 5000;
// A prompt answered faster than this was not answered by a person.
const PAUSE_MS = 100;

/** When an answer was asked for. */
export interface Stamp {
  /** `Freshness.moment` at the time, if the plan was being applied. */
  readonly moment: number | undefined;
  readonly at: number;
}

/** Whatever holds a host's answers. */
export interface Answers {
  forget(which: 'changeable' | 'failed' | 'all'): void;
}

/** Decides, for a whole run, how long what was read may be acted on. Everything that ends that is reported here. */
export class Freshness {
  readonly #answers = new Set<Answers>();
  #moment = 0;
  #applying = false;
  #plannedAt = Number.NEGATIVE_INFINITY;
  #followsPlan = false;

  /** It stays the same for as long as nothing happens, on a host or on the controller, that could alter a plan. */
  get moment(): number {
    return this.#moment;
  }

  /** Applying began as soon as the plan was made. What that found in order is not read again for its age alone. */
  get followsPlan(): boolean {
    return this.#followsPlan;
  }

  watch(answers: Answers): void {
    this.#answers.add(answers);
  }

  /** Starts a stamp as a request leaves, and gives the way to finish it when the answer has come. */
  stamp(): () => Stamp {
    const moment = this.#applying ? this.#moment : undefined;
    return () => ({ moment, at: performance.now() });
  }

  serves({ moment, at }: Stamp, tolerance: Tolerance): boolean {
    if (tolerance !== 'recent') return tolerance === 'any';
    // A pass over a large fleet can itself outlast the age limit. While nothing runs, reading again would never catch up.
    return performance.now() - at < MAX_AGE_MS || moment === this.#moment;
  }

  /** Wraps anything that may change the host whose answers these are. */
  async mayChange<T>(answers: Answers, work: () => Promise<T>): Promise<T> {
    this.#pass([answers]);
    try {
      return await work();
    } finally {
      this.#pass([answers]);
    }
  }

  /** A callback has run, and may have changed local files. */
  userCodeRan(): void {
    this.#pass([]);
  }

  /** Wraps a wait for the user, who may change anything meanwhile. */
  async waitFor<T>(question: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const answer = await question();
    if (performance.now() - start > PAUSE_MS) this.distrustAll();
    return answer;
  }

  /** Anything may have happened to any host: a person has had time, or a hook has run. */
  distrustAll(): void {
    this.#pass(this.#answers);
  }

  finishPlanning(): void {
    this.#plannedAt = performance.now();
  }

  /** What could not be read for the plan may be readable now, and is never acted on unread. */
  startApplying(): void {
    this.#applying = true;
    this.#followsPlan = performance.now() - this.#plannedAt < MAX_AGE_MS;
    for (const answers of this.#answers) answers.forget('failed');
  }

  #pass(stale: Iterable<Answers>): void {
    this.#moment++;
    for (const answers of stale) answers.forget('changeable');
  }
}
