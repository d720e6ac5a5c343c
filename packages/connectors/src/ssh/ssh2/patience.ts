/** A time limit on silence. It starts afresh at each sign of life, and does not run while the user is being asked. */
export class Patience {
  readonly #timer: NodeJS.Timeout;
  #waits = 0;
  #renewals = 0;
  #stopped = false;

  constructor(seconds: number, onExpiry: () => void) {
    this.#timer = setTimeout(
      () => {
        const renewals = this.#renewals;
        // Timers run before sockets are read, so on a busy controller the answer may already be here.
        setImmediate(() => this.#waits === 0 && renewals === this.#renewals && onExpiry());
      },
      Math.min(seconds * 1000, 2 ** 31 - 1),
    );
  }

  renew(): void {
    this.#renewals++;
    if (!this.#stopped) this.#timer.refresh();
  }

  async during<T>(work: Promise<T>): Promise<T> {
    this.#waits++;
    try {
      return await work;
    } finally {
      this.#waits--;
      this.renew();
    }
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }
}
