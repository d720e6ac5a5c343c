import { inScope } from '../../model/scope.ts';

// A plan that waits for something other than a fact may be waiting for one that is held back here.
const PATIENCE_MS = 1000;

/** One plan in progress, as the gate sees it. */
export interface Ticket {
  /** Lets the gate open while the plan waits for `answer`. */
  wait<T>(answer: Promise<T>): Promise<T>;
  finish(): void;
}

/** Holds a host's fact requests back until every plan in progress is waiting for one, so that they travel together. */
export class BatchGate {
  readonly #send: () => unknown;
  #busy = 0;
  #wanted = false;
  #scheduled = false;
  #timer?: NodeJS.Timeout;
  #onOpen?: () => void;

  constructor(send: () => unknown) {
    this.#send = send;
  }

  request(): void {
    this.#wanted = true;
    this.#schedule();
  }

  nextOpening(): Promise<void> {
    return new Promise((resolve) => {
      this.#onOpen = resolve;
    });
  }

  enter(): Ticket {
    let waits = 0;
    let finished = false;
    const shift = (by: number): void => {
      if (finished || waits > 0) return;
      this.#busy += by;
      this.#schedule();
    };
    shift(1);
    return {
      wait: async (answer) => {
        shift(-1);
        waits++;
        try {
          return await answer;
        } finally {
          waits--;
          shift(1);
        }
      },
      finish: () => {
        shift(-1);
        finished = true;
      },
    };
  }

  #schedule(): void {
    if (!this.#wanted || this.#scheduled) return;
    this.#scheduled = true;
    // The request is nobody's in particular, so it leaves the scope of whoever asked first.
    inScope({}, () => setImmediate(() => this.#openIfIdle()));
  }

  #openIfIdle(): void {
    this.#scheduled = false;
    if (this.#busy === 0) this.#open();
    else this.#timer ??= setTimeout(() => this.#open(), PATIENCE_MS);
  }

  #open(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#wanted) return;
    this.#wanted = false;
    this.#send();
    this.#onOpen?.();
  }
}
