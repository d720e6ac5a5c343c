import pLimit from 'p-limit';
import { SshError } from './failure.ts';

// By default sshd starts to drop connections when ten have not yet logged in.
const STARTING_AT_ONCE = 8;

/** Limits the connections that are being set up to one address. */
export class StartGate {
  readonly #limit = pLimit(STARTING_AT_ONCE);
  #unreachable: SshError | undefined;

  /** Those that wait share the fate of one that finds the address dead, so that it costs a single timeout. */
  pass<T>(dial: () => Promise<T>): Promise<T> {
    const earlier = this.#unreachable;
    return this.#limit(async () => {
      if (this.#unreachable !== earlier) throw this.#unreachable;
      try {
        return await dial();
      } catch (error) {
        if (error instanceof SshError && error.stage === 'connection' && !error.prospect) this.#unreachable = error;
        throw error;
      }
    });
  }
}
