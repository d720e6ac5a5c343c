import {
  type CapturedOutput,
  ConnectionError,
  OperationError,
  type OutputStream,
  type RemoteResult,
  toError,
} from '@fig-deploy/core';
import type { Channel, ChannelListener } from './channel.ts';
import { isTransfer, requestText, type Step } from './request.ts';
import { Tail } from './tail.ts';
import type { Victim } from './terminate.ts';
import { Transfer } from './transfer.ts';

// setTimeout fires at once for anything longer.
const LONGEST_DELAY_MS = 2 ** 31 - 1;

// As a shell reports a command that SIGTERM has ended.
const TERMINATED = 143;

export interface Reply {
  /** In order. Steps that have no result here are known not to have started. */
  readonly results: RemoteResult[];
  /** A command has left a process that can still write to this shell's output, so the shell takes no more requests. */
  readonly retired: boolean;
}

/** Ends a running command and its shell. Gives false if the command was already over. */
export type Terminate = (victim: Victim) => Promise<boolean>;

/** Why a command is ended: a stream on this side has failed, or it has passed its time or its output limit. */
type StopReason = Error | 'timeout' | 'limit';

interface Slot extends Step {
  readonly output: Record<OutputStream, Tail>;
  verdict?: string[];
  victim?: Victim;
  timer?: NodeJS.Timeout;
}

/** Sends one request to a shell and reads the reply. Never rejects. */
export function exchange(channel: Channel, steps: readonly Step[], terminate: Terminate): Promise<Reply> {
  return new Promise((resolve) => {
    channel.pipe.stdin.write(requestText(steps));
    channel.listen(new Exchange(channel, steps, terminate, resolve));
  });
}

class Exchange implements ChannelListener {
  readonly #channel: Channel;
  readonly #slots: Slot[];
  readonly #terminate: Terminate;
  readonly #resolve: (reply: Reply) => void;
  /** The slot that each stream has reached. The streams do not keep pace with each other. */
  readonly #position = { stdout: 0, stderr: 0 };
  #transfer: Transfer | undefined;
  #stopping: { slot: Slot; reason: StopReason; stopped: Promise<boolean> } | undefined;

  constructor(channel: Channel, steps: readonly Step[], terminate: Terminate, resolve: (reply: Reply) => void) {
    this.#channel = channel;
    this.#terminate = terminate;
    this.#resolve = resolve;
    this.#slots = steps.map((step) => ({
      ...step,
      output: { stdout: new Tail(step.command.maxOutput), stderr: new Tail(step.command.maxOutput) },
    }));
  }

  data(stream: OutputStream, chunk: Buffer): void {
    const slot = this.#slots[this.#position[stream]];
    if (!slot) return;
    if (stream === 'stdout' && slot.command.stdoutTo) {
      this.#transfer?.write(chunk);
      return;
    }
    slot.output[stream].push(chunk);
    this.#stopAtLimit(slot);
    try {
      slot.command.onOutput?.(stream, chunk);
    } catch (error) {
      this.#channel.close(toError(error));
    }
  }

  frame(stream: OutputStream, [key, ...verdict]: string[]): boolean {
    const slot = this.#slots[this.#position[stream]];
    if (!slot || key !== slot.key) return false;
    if (verdict[0] === 'start') {
      this.#started(slot, Number(verdict[1]), Number(verdict[2]));
      return true;
    }
    slot.verdict = verdict;
    clearTimeout(slot.timer);
    this.#position[stream]++;

    const done = Math.min(...this.#channel.streams.map((name) => this.#position[name]));
    const retired = this.#slots[done - 1]?.verdict?.[2] === 'last';
    if (retired || done === this.#slots.length) {
      this.#detach();
      this.#resolve({ results: this.#slots.slice(0, done).map((each) => this.#result(each)), retired });
    }
    return true;
  }

  end(cause: Error | undefined): void {
    this.#detach();
    void (this.#stopping?.stopped ?? Promise.resolve(false)).then((stopped) => {
      const error =
        cause ??
        new ConnectionError(
          'The shell ended, or the connection was lost, during a command. The command may or may not have run.',
        );
      const last = stopped && this.#stopping ? this.#slots.indexOf(this.#stopping.slot) : -1;
      const known = this.#slots[last]?.verdict === undefined && last >= 0;
      const results = this.#slots.slice(0, known ? last + 1 : undefined).map((slot, index): RemoteResult => {
        if (known && index === last && this.#stopping?.reason === 'timeout') {
          return { status: 'timeout', ...captured(slot) };
        }
        if (known && index === last && this.#stopping?.reason === 'limit') {
          return { status: 'exited', exitCode: TERMINATED, ...captured(slot) };
        }
        const complete = this.#channel.streams.every((name) => this.#position[name] > index);
        return complete ? this.#result(slot) : { status: 'broken', error: this.#localFailure(slot) ?? error };
      });
      this.#resolve({ results, retired: false });
    });
  }

  #started(slot: Slot, pid: number, shell: number): void {
    const { command } = slot;
    slot.victim = { pid, shell, marker: slot.marker };
    if (command.timeout && !slot.verdict) {
      slot.timer = setTimeout(() => this.#stop(slot, 'timeout'), Math.min(command.timeout * 1000, LONGEST_DELAY_MS));
    }
    if (isTransfer(command)) {
      this.#transfer = new Transfer(command, this.#channel.pipe, (error) => this.#stop(slot, error));
    }
    // stderr may have run ahead.
    this.#stopAtLimit(slot);
  }

  #stopAtLimit(slot: Slot): void {
    const { stdout, stderr } = slot.output;
    if (slot.command.stopAtLimit && !slot.verdict && (stdout.truncated || stderr.truncated)) this.#stop(slot, 'limit');
  }

  // The pipe stays open until the command is dead: closing it would pass for the proper end of its stdin.
  #stop(slot: Slot, reason: StopReason): void {
    if (!slot.victim || this.#stopping?.slot === slot) return;
    const stopped = this.#terminate(slot.victim).then(
      (killed) => {
        if (killed) this.#channel.close();
        return killed;
      },
      (error: Error) => {
        const what =
          reason === 'timeout' ? 'ran out of time' : reason === 'limit' ? 'printed too much' : 'lost its stream';
        const message = `The command ${what} and could not be ended, so it may still be running. ${error.message}`;
        this.#channel.close(new ConnectionError(message, { cause: error }));
        return false;
      },
    );
    this.#stopping = { slot, reason, stopped };
  }

  #localFailure(slot: Slot): Error | undefined {
    return this.#stopping?.slot === slot && this.#stopping.reason instanceof Error ? this.#stopping.reason : undefined;
  }

  #result(slot: Slot): RemoteResult {
    const error = this.#localFailure(slot);
    if (error) return { status: 'broken', error };
    const [kind, exitCode] = slot.verdict ?? [];
    if (kind === 'skipped') return { status: 'skipped' };
    if (kind === 'exit') return { status: 'exited', exitCode: Number(exitCode), ...captured(slot) };
    const message = `Cannot change to the directory ${slot.command.chdir}: it does not exist, or this user may not enter it.`;
    return { status: 'broken', error: new OperationError(message) };
  }

  #detach(): void {
    this.#channel.listen();
    this.#transfer?.stop();
    for (const { timer } of this.#slots) clearTimeout(timer);
  }
}

function captured({ output: { stdout, stderr } }: Slot): CapturedOutput {
  return { stdout: stdout.bytes(), stderr: stderr.bytes(), truncated: stdout.truncated || stderr.truncated };
}
