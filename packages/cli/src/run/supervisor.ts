import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '@fig-deploy/core';
import { type Problem, problemLines, toProblem } from '../output/error.ts';
import type { Screen } from '../output/screen.ts';
import { dim, linesOf, yellow } from '../output/text.ts';
import { EXIT } from './exit-codes.ts';

/** A run on hosts, as far as ending it goes. */
export interface Supervised {
  /** Whether a host may have been changed. */
  changing(): boolean;
  interrupt(): void;
  /** Prints what is left to say, however far the run came. Gives its fields for `--json`. */
  conclude(failed: boolean): object;
}

// npm and sudo pass on a Ctrl-C that the terminal has already sent to us too.
const ECHO_MS = 100;
const LAST_WORDS_MS = 1000;

/** Owns the end of the process, so that every way of ending prints the outcome, the JSON document and the right code. */
export class Supervisor {
  run?: Supervised;
  readonly #screen: Screen;
  readonly #dry: boolean;
  readonly #verbosity: number;
  #problem?: Problem;
  #interruptedAt?: number;
  #concluded = false;

  constructor(screen: Screen, { dry, verbosity }: { dry: boolean; verbosity: number }) {
    this.#screen = screen;
    this.#dry = dry;
    this.#verbosity = verbosity;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => this.#onSignal(signal));
    process.on('uncaughtException', (error) => this.#onStrayError(error));
    process.on('beforeExit', () =>
      this.fail(new UsageError('Your code waits for a promise that nothing will ever settle.')),
    );
    process.on('exit', (code) => this.#onExit(code));
  }

  fail(error: unknown): Promise<void> {
    this.#problem ??= toProblem(error);
    return this.finish(EXIT.usage);
  }

  /** Exits even if the user's code has left a timer or a socket open. */
  async finish(code: number, patience?: number): Promise<void> {
    if (this.#concluded) return;
    const final = this.#conclude(code);
    const closed = this.#screen.close();
    await (patience === undefined ? closed : Promise.race([closed, sleep(patience)]));
    process.exit(final === EXIT.success && this.#screen.failure ? EXIT.failure : final);
  }

  #conclude(given: number): number {
    this.#concluded = true;
    const problem = this.#problem;
    const code = problem ? (this.run?.changing() ? EXIT.failure : EXIT.usage) : given;
    const fields = this.run?.conclude(problem !== undefined);
    if (problem) {
      const stack = this.#verbosity >= 3 ? linesOf(problem.stack ?? '').map((line) => dim(line)) : [];
      this.#screen.print('stderr', [...problemLines(problem), ...stack]);
    }
    if (this.#screen.owesDocument) {
      const error = problem && { message: problem.message, location: problem.location };
      this.#screen.document({ dry: this.#dry, ok: code === EXIT.success, exitCode: code, error, hosts: [], ...fields });
    }
    return code;
  }

  #onSignal(signal: string): void {
    const now = performance.now();
    if (this.#concluded) process.exit(EXIT.interrupted);
    if (this.run && this.#interruptedAt === undefined) {
      this.#interruptedAt = now;
      this.#screen.print('stderr', [
        yellow('Interrupted: waiting for what is running. Press Ctrl-C again to stop at once.'),
      ]);
      this.run.interrupt();
      return;
    }
    const echoed = this.#screen.isTerminal('stderr') && now - (this.#interruptedAt ?? -ECHO_MS) < ECHO_MS;
    if (!this.run || (signal !== 'SIGHUP' && !echoed)) void this.finish(EXIT.interrupted, LAST_WORDS_MS);
  }

  // A promise that nobody awaited, or a timer. Hosts are left between operations, not in the middle of one.
  #onStrayError(error: unknown): void {
    this.#problem ??= toProblem(error);
    if (this.run) this.run.interrupt();
    else void this.finish(EXIT.usage);
  }

  #onExit(code: number): void {
    if (this.#concluded) return;
    this.#problem ??= toProblem(
      new UsageError(`process.exit(${code}) ended the run. Use fail() or stopHost(), or throw.`),
    );
    this.run?.interrupt();
    process.exitCode = this.#conclude(code);
    void this.#screen.close();
  }
}
