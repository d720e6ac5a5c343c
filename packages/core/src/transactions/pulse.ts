import { PassThrough } from 'node:stream';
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
  #started = false;

  constructor(journal: Journal) {
    this.#journal = journal;
    this.#timer = setInterval(() => this.#beat(), BEAT_MS).unref();
  }

  /** Opens the pipe, unless it is open: an operation that connects anew ends it. The run can do without it. */
  async start(): Promise<void> {
    if (this.#started) return;
    this.#started = true;
    const { machine, owner, place } = this.#journal;
    const connection = await machine.connect();
    const input = new PassThrough().on('error', () => {});
    await new Promise<void>((resolve) => {
      const open = (): PassThrough => {
        this.#input = input;
        this.#beat();
        resolve();
        return input;
      };
      void connection.run([{ ...remote(owner, pulseScript(place)), stdin: { open } }]).then(() => {
        // One that never opened is not tried again, since asking sudo over and over could lock the account.
        this.#started = this.#input !== input;
        resolve();
      });
    });
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#input?.end();
  }

  #beat(): void {
    if (this.renewing) this.#renewals++;
    if (this.#input?.writable) this.#input.write(`${++this.#beats} ${this.#renewals}\n`);
  }
}
