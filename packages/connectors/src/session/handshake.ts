import type { Readable, Writable } from 'node:stream';
import { ConnectionError, type OutputStream, toError } from '@fig-deploy/core';
import type { Escalation } from '../privilege/command.ts';
import type { Passwords } from '../privilege/passwords.ts';
import { promptingStep, saysWrongPassword } from '../privilege/refusal.ts';
import type { Channel } from './channel.ts';

const LONGEST_TEXT = 2000;

export interface HandshakeOptions {
  readonly steps: readonly Escalation[];
  readonly passwords: Passwords;
  readonly timeoutSeconds: number;
  /** A terminal beside the channel, on which a prompt may also appear. */
  readonly terminal?: { readonly stdin: Writable; readonly stdout: Readable };
  /** Ends the program that the launcher has started, and never rejects. */
  readonly kill: (launcher: number) => Promise<void>;
  /** Called once `sh` is known to run as the login user. */
  readonly onBegin?: () => void;
}

/** Waits for a shell to be ready, and answers password prompts. After a refusal, gives what was said. */
export function handshake(channel: Channel, options: HandshakeOptions): Promise<{ refused: string } | 'ready'> {
  const { steps, passwords, timeoutSeconds, terminal } = options;
  const begun = new Set<OutputStream>();
  const ready = new Set<OutputStream>();
  const answered: Escalation[] = [];
  let launcher = 0;
  let banner = '';
  let said = '';
  let failure: Error | undefined;
  let timer: NodeJS.Timeout | undefined;

  function wait(): void {
    if (!channel.usable) return;
    timer = setTimeout(() => {
      const output = (said || banner).trim();
      const message = `No shell started within ${timeoutSeconds} s. Does a login script wait for input, or start another shell?`;
      channel.close(new ConnectionError(output ? `${message} The host said: ${output}` : message));
    }, timeoutSeconds * 1000);
  }

  // A password is only ever written in answer to a prompt, so nothing else can come to read it.
  async function hear(chunk: Buffer, input: Writable): Promise<void> {
    said = (said + chunk).slice(-LONGEST_TEXT);
    const step = ready.size === 0 && !failure && promptingStep(said, steps);
    if (!step) return;
    said = '';
    clearTimeout(timer);
    try {
      if (answered.includes(step)) throw passwords.reject(step);
      answered.push(step);
      input.write(`${await passwords.get(step)}\n`);
      wait();
    } catch (error) {
      // If the prompt were left to read end-of-file, PAM would count that as one more failed login.
      failure = toError(error);
      await options.kill(launcher);
      channel.close();
    }
  }

  return new Promise<{ refused: string } | 'ready'>((resolve, reject) => {
    wait();
    terminal?.stdout.on('data', (chunk: Buffer) => void hear(chunk, terminal.stdin));
    channel.listen({
      data(stream, chunk) {
        if (begun.has(stream)) void hear(chunk, channel.pipe.stdin);
        else banner = (banner + chunk).slice(-LONGEST_TEXT);
      },
      frame(stream, [word, pid]) {
        if (word === 'begin') {
          begun.add(stream);
          launcher = Number(pid);
          options.onBegin?.();
        }
        if (word === 'ready' && ready.add(stream).size === channel.streams.length) {
          channel.listen();
          resolve('ready');
        }
        return true;
      },
      end(cause) {
        const last = answered.at(-1);
        if (failure ?? cause) reject(failure ?? cause);
        else if (last && saysWrongPassword(said)) reject(passwords.reject(last));
        else if (begun.size > 0 && steps.length > 0) resolve({ refused: said });
        else reject(new ConnectionError(`Could not start sh: ${(banner + said).trim() || 'no message was given.'}`));
      },
    });
  }).finally(() => clearTimeout(timer));
}
