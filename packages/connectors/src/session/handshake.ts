import type { Readable, Writable } from 'node:stream';
import { ConnectionError, type OutputStream, toError } from '@fig-deploy/core';
import type { Escalation, Prompting } from '../privilege/command.ts';
import type { Passwords } from '../privilege/passwords.ts';
import { promptingStep, saysWrongPassword } from '../privilege/refusal.ts';
import type { Channel } from './channel.ts';
import { FrameParser } from './frames.ts';

const LONGEST_TEXT = 2000;

export interface HandshakeOptions {
  readonly steps: readonly Escalation[];
  readonly prompting: Prompting;
  readonly passwords: Passwords;
  readonly timeoutSeconds: number;
  /** A terminal beside the channel, on which a prompt may also appear, after a `begin` frame. */
  readonly terminal?: { readonly stdin: Writable; readonly stdout: Readable };
  /** Ends the program that the launcher has started, and never rejects. */
  readonly kill: (launcher: number) => Promise<void>;
  /** Called once `sh` is known to run as the login user. */
  readonly onBegin?: () => void;
}

export interface Outcome {
  readonly ready: boolean;
  /** What was printed after the login banner. After a refusal, only what followed the last prompt. */
  readonly said: string;
}

/** Waits for a shell to be ready, and answers password prompts. */
export function handshake(channel: Channel, options: HandshakeOptions): Promise<Outcome> {
  const { steps, prompting, passwords, timeoutSeconds, terminal } = options;
  const begun = new Set<OutputStream>();
  const ready = new Set<OutputStream>();
  const answered: Escalation[] = [];
  let launcher = 0;
  let banner = '';
  let said = '';
  let beforePrompts = '';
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
    const due = steps.filter((step) => prompting.has(step.method) && !answered.includes(step));
    const step = ready.size === 0 && !failure && promptingStep(said, steps, due);
    if (!step) return;
    beforePrompts += `${said}\n`;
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

  function listenTo({ stdin, stdout }: NonNullable<HandshakeOptions['terminal']>): void {
    let pastBanner = false;
    const parser = new FrameParser(channel.nonce, {
      data: (chunk) => pastBanner && void hear(chunk, stdin),
      frame() {
        pastBanner = true;
        return true;
      },
    });
    stdout.on('data', (chunk: Buffer) => parser.push(chunk));
  }

  return new Promise<Outcome>((resolve, reject) => {
    wait();
    if (terminal) listenTo(terminal);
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
          resolve({ ready: true, said: beforePrompts + said });
        }
        return true;
      },
      end(cause) {
        const last = answered.at(-1);
        if (failure ?? cause) reject(failure ?? cause);
        else if (last && saysWrongPassword(said)) reject(passwords.reject(last));
        else if (begun.size > 0 && steps.length > 0) resolve({ ready: false, said });
        else reject(new ConnectionError(`Could not start sh: ${(banner + said).trim() || 'no message was given.'}`));
      },
    });
  }).finally(() => clearTimeout(timer));
}
