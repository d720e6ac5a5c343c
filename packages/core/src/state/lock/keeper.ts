import { PassThrough } from 'node:stream';
import { ConnectionError, OperationError } from '../../errors.ts';
import { LOGIN } from '../../model/arguments/identity.ts';
import type { Connection } from '../../model/connection/connection.ts';
import { BEAT_SECONDS, holderIn, type Order } from './script.ts';

/** The controller's end of a keeper script. It runs in a shell of its own, since a timeout ends the shared one. */
export class Keeper {
  /** Whether the script is still there to hold anything. */
  alive = true;
  /** The answer to the `take` with which it starts. */
  readonly first: Promise<string | undefined>;
  readonly #orders = new PassThrough();
  readonly #waiting: ((answer: string | Error) => void)[] = [];
  readonly #ended: Promise<void>;
  readonly #beat = setInterval(() => this.#orders.write('beat\n'), BEAT_SECONDS * 1000).unref();
  #loss: Error = new ConnectionError('The process that held the lock has ended.');
  #partial = '';

  constructor(connection: Connection, script: string) {
    this.first = this.#answer();
    const onOutput = (stream: string, chunk: Buffer): unknown => stream === 'stdout' && this.#hear(chunk);
    this.#ended = connection
      .run([{ script, identity: LOGIN, stdin: { open: () => this.#orders }, maxOutput: 0, onOutput }])
      .then(([result]) => {
        if (result?.status === 'broken') this.#loss = result.error;
        this.#stop();
      });
  }

  /** Gives the holder, if another run is in the way. */
  ask(order: Order): Promise<string | undefined> {
    if (!this.alive) return Promise.reject(this.#loss);
    this.#orders.write(`${order}\n`);
    return this.#answer();
  }

  /** Resolves once the host has let go. */
  end(): Promise<void> {
    this.#stop();
    return this.#ended;
  }

  async #answer(): Promise<string | undefined> {
    const answer = await new Promise<string | Error>((resolve) => this.#waiting.push(resolve));
    if (answer instanceof Error) throw answer;
    const holder = holderIn(answer);
    if (holder || answer === 'ok') return holder;
    throw new OperationError(
      answer.startsWith('error ')
        ? `The host cannot be locked, which needs a writable /tmp or /dev/shm: ${answer.slice('error '.length)}`
        : `The host cannot be locked. It answered ${JSON.stringify(answer)}.`,
    );
  }

  #hear(chunk: Buffer): void {
    const lines = (this.#partial + chunk).split('\n');
    this.#partial = lines.pop() ?? '';
    for (const line of lines) {
      if (line === 'expired') this.#stop();
      else this.#waiting.shift()?.(line);
    }
  }

  #stop(): void {
    this.alive = false;
    clearInterval(this.#beat);
    this.#orders.end();
    for (const tell of this.#waiting.splice(0)) tell(this.#loss);
  }
}
