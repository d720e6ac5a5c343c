import type { ConnectContext, Identity } from '@fig-deploy/core';
import pLimit from 'p-limit';
import { type Escalation, escalations } from '../privilege/command.ts';
import { Passwords } from '../privilege/passwords.ts';
import { refusal, wantsPassword, wantsTerminal } from '../privilege/refusal.ts';
import type { Transport } from '../transport.ts';
import { Channel } from './channel.ts';
import { exchange } from './exchange.ts';
import { randomToken } from './frames.ts';
import { handshake } from './handshake.ts';
import { launchScript } from './launch.ts';
import { prelude } from './prelude.ts';
import { toStep } from './request.ts';
import { openBridge } from './terminal-bridge.ts';
import { killChildrenScript } from './terminate.ts';

// Login scripts and PAM can be slow on a host that answers promptly.
const SHORTEST_START_TIMEOUT = 60;

/** `streams`: stdin and output are a terminal. `controlling`: they are pipes, and /dev/tty is a terminal. */
export type TerminalUse = 'none' | 'controlling' | 'streams';

/** Opens shells on one host, and learns from refusals what its sudo or doas wants. */
export class ShellOpener {
  readonly #transport: Transport;
  readonly #passwords: Passwords;
  readonly #timeoutSeconds: number;
  readonly #needTerminal = new Set<Escalation['method']>();
  readonly #channels = new Set<Channel>();
  // One at a time, so that a wrong password is tried only once.
  readonly #escalating = pLimit(1);
  /** Aborted, and replaced, whenever all shells are closed. */
  #epoch = new AbortController();

  constructor(transport: Transport, context: ConnectContext) {
    this.#transport = transport;
    this.#passwords = new Passwords(context);
    this.#timeoutSeconds = Math.max(context.connectTimeout, SHORTEST_START_TIMEOUT);
  }

  async open(identity: Identity, terminal: TerminalUse, onBegin?: () => void): Promise<Channel> {
    const { signal } = this.#epoch;
    const open = (): Promise<Channel> => this.#negotiate(identity, terminal, signal, onBegin);
    return identity.method === 'login' ? open() : this.#escalating(open);
  }

  /** Runs one of the session's own scripts in a new shell, since the usual one is busy, and gives its exit code. */
  async runAside(script: string, identity: Identity): Promise<number | undefined> {
    const channel = await this.open(identity, 'none');
    const { results } = await exchange(channel, [toStep({ script, identity, maxOutput: 0 })], async () => false);
    channel.close();
    const [result] = results;
    if (result?.status === 'broken') throw result.error;
    return result?.status === 'exited' ? result.exitCode : undefined;
  }

  closeAll(cause: Error): void {
    this.#epoch.abort(cause);
    this.#epoch = new AbortController();
    for (const channel of this.#channels) channel.close(cause);
    this.#channels.clear();
  }

  async #negotiate(identity: Identity, use: TerminalUse, signal: AbortSignal, onBegin?: () => void): Promise<Channel> {
    const steps = escalations(identity);
    for (const step of steps) this.#passwords.refuseIfRejected(step);
    // doas can only ask on a terminal, which is not worth opening until it has said that it must.
    const mayAsk = (step: Escalation): boolean =>
      this.#passwords.atHand(step) && (step.method !== 'doas' || this.#needTerminal.has('doas'));
    const prompting = new Set(steps.filter(mayAsk).map(({ method }) => method));

    for (;;) {
      signal.throwIfAborted();
      const bridged =
        use === 'controlling' || (use === 'none' && steps.some(({ method }) => this.#needTerminal.has(method)));
      const nonce = randomToken();
      const script = launchScript(nonce, identity, prompting, use === 'streams');
      const { pipe, terminal } = bridged
        ? await openBridge(this.#transport, script)
        : {
            pipe: await this.#transport.open(['sh', '-c', script], { terminal: use === 'streams' }),
            terminal: undefined,
          };
      const channel = this.#track(new Channel(pipe, nonce, use === 'streams'));
      if (signal.aborted) channel.close(signal.reason);

      const passwords = this.#passwords;
      const kill = async (launcher: number): Promise<void> => {
        if (!signal.aborted) await this.runAside(killChildrenScript(launcher), { method: 'login' }).catch(() => {});
      };
      const timeoutSeconds = this.#timeoutSeconds;
      const outcome = await handshake(channel, { steps, passwords, timeoutSeconds, terminal, onBegin, kill });
      if (outcome === 'ready') {
        pipe.stdin.write(prelude(channel, identity));
        return channel;
      }

      const asking = steps.find((step) => !prompting.has(step.method) && wantsPassword(outcome.refused, step));
      if (asking) {
        await passwords.get(asking);
        prompting.add(asking.method);
        if (asking.method === 'doas') this.#needTerminal.add('doas');
      } else if (wantsTerminal(outcome.refused) && !this.#needTerminal.has('sudo')) {
        this.#needTerminal.add('sudo');
      } else {
        throw refusal(outcome.refused, steps);
      }
    }
  }

  #track(channel: Channel): Channel {
    for (const other of this.#channels) if (other.closed) this.#channels.delete(other);
    this.#channels.add(channel);
    return channel;
  }
}
