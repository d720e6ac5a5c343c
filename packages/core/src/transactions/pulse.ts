import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Journal, remote } from './journal.ts';
import { pulseScript } from './scripts.ts';

const BEAT_MS = 500;

/**
 * Shows on the host that a journal's controller is still there, so that no other run puts it back. It has a pipe of its
 * own, since the shared shell may be busy for long.
 */
export class Pulse {
  /** Whether each beat also starts the count of the host's timer again. */
  renewing = true;
  readonly #journal: Journal;
  readonly #timer: NodeJS.Timeout;
  #input?: PassThrough;
  #beats = 0;
  #renewals = 0;
  #stopped = false;

  constructor(journal: Journal) {
    this.#journal = journal;
    this.#timer = setInterval(() => this.#beat(), BEAT_MS).unref();
  }

  /** Resolves once the pipe is open, or has failed to: a change may take away the sudo that it needs. */
  start(): Promise<void> {
    return new Promise((opened) => void this.#hold(opened).catch(opened));
  }

  stop(): void {
    this.#stopped = true;
    clearInterval(this.#timer);
    this.#input?.end();
  }

  async #hold(opened: () => void): Promise<void> {
    const { machine, owner, place } = this.#journal;
    const open = (): PassThrough => {
      this.#input = new PassThrough().on('error', () => {});
      if (this.#stopped) this.#input.end();
      else this.#beat();
      opened();
      return this.#input;
    };
    // An operation that connects anew ends the pipe. Asking sudo again and again would get the account locked.
    for (let held = true; held && !this.#stopped; await sleep(BEAT_MS * 2, undefined, { ref: false })) {
      this.#input = undefined;
      const [result] = await (await machine.connect()).run([{ ...remote(owner, pulseScript(place)), stdin: { open } }]);
      opened();
      held = this.#input !== undefined && result?.status === 'broken';
    }
  }

  #beat(): void {
    if (this.renewing) this.#renewals++;
    if (this.#input?.writable) this.#input.write(`${++this.#beats} ${this.#renewals}\n`);
  }
}
