import { type ConnectContext, type Identity, PrivilegeError } from '@fig-deploy/core';
import pLimit from 'p-limit';
import { type Escalation, escalations } from '../privilege/command.ts';
import { dropsEnvironment, ENVIRONMENT_NOT_KEPT } from '../privilege/environment.ts';
import { Passwords } from '../privilege/passwords.ts';
import { ignoredOptions, refusal, wantsPassword, wantsTerminal } from '../privilege/refusal.ts';
import { startTimeout } from '../start-timeout.ts';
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

/** `streams`: stdin and output are a terminal. `controlling`: they are pipes, and /dev/tty is a terminal. */
export type TerminalUse = 'none' | 'controlling' | 'streams';

interface Attempt {
  readonly identity: Identity;
  readonly use: TerminalUse;
  readonly signal: AbortSignal;
  readonly onBegin?: () => void;
  readonly nameVariables?: boolean;
}

interface Opened {
  readonly channel: Channel;
  /** What sudo or its like has said that it ignores. */
  readonly notices: readonly string[];
}

/** Opens shells on one host, and learns from refusals what its sudo or doas wants. */
export class ShellOpener {
  readonly #transport: Transport;
  readonly #context: ConnectContext;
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
    this.#context = context;
    this.#passwords = new Passwords(context);
    this.#timeoutSeconds = startTimeout(context);
  }

  async open(identity: Identity, terminal: TerminalUse, onBegin?: () => void): Promise<Channel> {
    const attempt = { identity, use: terminal, signal: this.#epoch.signal, onBegin };
    if (identity.method === 'login') return (await this.#negotiate(attempt)).channel;
    return this.#escalating(() => this.#escalate(attempt));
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

  async #escalate(attempt: Attempt): Promise<Channel> {
    const { identity } = attempt;
    if (identity.method === 'su' && identity.login && identity.preserveEnv) {
      this.#context.warn('preserveSuEnv has no effect together with useSuLogin. Pass the variables with env.');
    }
    const first = await this.#negotiate(attempt);
    const { channel, notices } = first.notices.some(dropsEnvironment) ? await this.#keepByName(attempt, first) : first;
    for (const notice of notices) this.#context.warn(dropsEnvironment(notice) ? ENVIRONMENT_NOT_KEPT : notice);
    return channel;
  }

  /** The first shell stays in use if the rules, or this version of sudo, do not allow better. */
  async #keepByName(attempt: Attempt, first: Opened): Promise<Opened> {
    try {
      const second = await this.#negotiate({ ...attempt, nameVariables: true });
      first.channel.close();
      return second;
    } catch (error) {
      if (error instanceof PrivilegeError) return first;
      first.channel.close();
      throw error;
    }
  }

  async #negotiate({ identity, use, signal, onBegin, nameVariables }: Attempt): Promise<Opened> {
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
      const timeoutSeconds = this.#timeoutSeconds;
      const script = launchScript(nonce, identity, { prompting, nameVariables }, use === 'streams');
      const { pipe, terminal } = bridged
        ? await openBridge(this.#transport, script, { nonce, timeoutSeconds })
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
      const outcome = await handshake(channel, {
        steps,
        prompting,
        passwords,
        timeoutSeconds,
        terminal,
        onBegin,
        kill,
      });
      if (outcome.ready) {
        pipe.stdin.write(prelude(channel, identity));
        return { channel, notices: ignoredOptions(outcome.said) };
      }

      const asking = steps.find((step) => !prompting.has(step.method) && wantsPassword(outcome.said, step));
      if (asking) {
        await passwords.get(asking);
        prompting.add(asking.method);
        if (asking.method === 'doas') this.#needTerminal.add('doas');
      } else if (wantsTerminal(outcome.said) && !this.#needTerminal.has('sudo')) {
        this.#needTerminal.add('sudo');
      } else {
        throw refusal(outcome.said, steps);
      }
    }
  }

  #track(channel: Channel): Channel {
    for (const other of this.#channels) if (other.closed) this.#channels.delete(other);
    this.#channels.add(channel);
    return channel;
  }
}
