import { ConnectionError, quote } from '@fig-deploy/core';
import { Channel } from './session/channel.ts';
import { printFrame, randomToken } from './session/frames.ts';
import type { Pipe, Transport } from './transport.ts';

export interface ProgramOutput {
  /** Absent if the pipe ended before the program had reported. */
  readonly exitCode?: number;
  readonly stdout: string;
  readonly stderr: string;
}

const LONGEST_COMPLAINT = 8000;

/** Runs a program to its end on the machine behind a transport, and leaves out any login banner. */
export async function runProgram(
  machine: Transport,
  command: readonly string[],
  seconds?: number,
): Promise<ProgramOutput> {
  const nonce = randomToken();
  const both = (print: string): string => `${print}; ${print} >&2`;
  const script = [
    both(printFrame(nonce, 'begin')),
    `${command.map(quote).join(' ')} </dev/null`,
    `${printFrame(nonce, 'exit %s')} $?`,
    both(printFrame(nonce, 'gone')),
  ].join('; ');
  const channel = new Channel(await machine.open(['sh', '-c', script], { terminal: false }), nonce, false);
  const output = { stdout: '', stderr: '' };
  let exitCode: number | undefined;
  const timer = deadline(
    channel,
    seconds,
    () => new ConnectionError(`${command[0]} did not answer within ${seconds} s.`),
  );
  return new Promise<ProgramOutput>((resolve, reject) => {
    channel.listen({
      data(stream, chunk) {
        output[stream] += chunk;
      },
      frame(stream, [word, code]) {
        if (word === 'begin') output[stream] = '';
        else exitCode = Number(code);
        return true;
      },
      end: (cause) => (cause ? reject(cause) : resolve({ ...output, exitCode })),
    });
  }).finally(() => clearTimeout(timer));
}

/** The shell command whose output `awaitSignal` waits for. */
export function signalCommand(nonce: string): string {
  return printFrame(nonce, 'signal');
}

/** Waits until a program that goes on running has signalled. If it ends first, rejects with `failure(stderr)`. */
export function awaitSignal(
  pipe: Pipe,
  nonce: string,
  failure: (stderr: string) => Error,
  seconds?: number,
): Promise<void> {
  // The channel only borrows the pipe.
  const channel = new Channel({ ...pipe, close: () => {} }, nonce, false);
  let stderr = '';
  const timer = deadline(channel, seconds, () => failure(`no answer within ${seconds} s. ${stderr}`.trim()));
  return new Promise<void>((resolve, reject) => {
    channel.listen({
      data(stream, chunk) {
        if (stream === 'stderr') stderr = (stderr + chunk).slice(-LONGEST_COMPLAINT);
      },
      frame() {
        resolve();
        channel.close();
        return true;
      },
      end: (cause) => reject(cause ?? failure(stderr.trim())),
    });
  })
    .catch((error) => {
      pipe.close();
      throw error;
    })
    .finally(() => clearTimeout(timer));
}

function deadline(channel: Channel, seconds: number | undefined, cause: () => Error): NodeJS.Timeout | undefined {
  return seconds === undefined ? undefined : setTimeout(() => channel.close(cause()), seconds * 1000);
}
