import {
  type ConnectContext,
  type Connection,
  ConnectionError,
  type Identity,
  type NewLogin,
  PrivilegeError,
  type RemoteCommand,
  type RemoteResult,
  type RunOutcome,
  toError,
} from '@fig-deploy/core';
import pLimit, { type LimitFunction } from 'p-limit';
import type { LoginContext } from '../answers.ts';
import { interruptedError, onInterrupt, unlessInterrupted } from '../interruption.ts';
import { identityKey } from '../privilege/command.ts';
import type { Transport } from '../transport.ts';
import type { Channel } from './channel.ts';
import { exchange, type Reply } from './exchange.ts';
import { isTransfer, needsOwnPipe, type Step, toStep } from './request.ts';
import { ShellOpener, type TerminalUse } from './shell-opener.ts';
import { ALREADY_OVER, terminateScript, type Victim } from './terminate.ts';

// A retired shell stays open, so that the daemon that holds its output is not ended by SIGPIPE during the run.
const MOST_RETIRED_SHELLS = 4;

interface SharedShell {
  readonly turn: LimitFunction;
  channel?: Channel;
}

/** Runs commands on one host, in one long-lived shell for each identity. */
export class Session implements Connection {
  requests = 0;
  readonly #transport: Transport;
  readonly #context: ConnectContext;
  readonly #opener: ShellOpener;
  readonly #shells = new Map<string, SharedShell>();
  readonly #retired: Channel[] = [];
  readonly #stopListening: () => void;
  #closed: Promise<void> | undefined;

  static async start(transport: Transport, context: ConnectContext): Promise<Session> {
    const session = new Session(transport, context);
    try {
      const opening = session.#openFirstShell();
      if (transport.reached) opening.catch(() => {});
      else await opening;
    } catch (error) {
      await session.close('failed').catch(() => {});
      throw error;
    }
    return session;
  }

  private constructor(transport: Transport, context: ConnectContext) {
    this.#transport = transport;
    this.#context = context;
    this.#opener = new ShellOpener(transport, context);
    // Until the first request, there is nothing on the host for an interrupted run to wait for.
    this.#stopListening = onInterrupt(context, () => this.requests === 0 && this.#opener.closeAll(interruptedError()));
  }

  get image(): boolean {
    return this.#transport.image ?? false;
  }

  get port(): number | undefined {
    return this.#transport.port;
  }

  // If it fails, the command tries again and reports that.
  prepare(identity: Identity): void {
    this.#inSharedShell(identity, async () => {}).catch(() => {});
  }

  async run(commands: readonly RemoteCommand[]): Promise<RemoteResult[]> {
    const results: RemoteResult[] = [];
    let failed = false;
    for (let next = commands[0]; next; next = commands[results.length]) {
      const batch: RemoteResult[] =
        failed && !next.runsAfterFailure
          ? [{ status: 'skipped' }]
          : await this.#request(next, commands.slice(results.length + 1), failed).catch((error) => [
              { status: 'broken', error: toError(error) },
            ]);
      for (const result of batch) {
        failed ||= isFailure(result, commands[results.length]);
        results.push(result);
      }
    }
    return results;
  }

  async reconnect(): Promise<void> {
    this.#opener.closeAll(new ConnectionError('The connection was dropped in order to reconnect.'));
    await this.#transport.reconnect?.();
    await this.#openFirstShell();
  }

  async another({ identity, signal, seconds, port }: NewLogin): Promise<Session> {
    const first = this.#transport;
    const context: LoginContext = {
      ...this.#context,
      identity,
      signal,
      connectTimeout: seconds,
      knownAnswersOnly: true,
    };
    const second = first.another
      ? await unlessInterrupted(context, first.another(context, port), (late) => late.close?.('failed'))
      : { open: first.open.bind(first) };
    return Session.start(second, context);
  }

  close(outcome: RunOutcome): Promise<void> {
    this.#stopListening();
    this.#closed ??= (async () => {
      this.#opener.closeAll(new ConnectionError('The connection was closed.'));
      await this.#transport.close?.(outcome);
    })();
    return this.#closed;
  }

  // Does not wait for sudo: if that refuses, the first command finds out.
  #openFirstShell(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#inSharedShell(this.#context.identity, async () => resolve(), resolve).catch((error) =>
        error instanceof PrivilegeError ? resolve() : reject(error),
      );
    });
  }

  /** Sends `first`, and as many of the following commands as can go with it. */
  async #request(first: RemoteCommand, following: RemoteCommand[], failed: boolean): Promise<RemoteResult[]> {
    const { identity } = first;
    const steps = leadingSteps(first, following, failed);
    const send = (channel: Channel): Promise<Reply> => {
      this.requests++;
      return exchange(channel, steps, (victim) => this.#terminate(identity, victim));
    };
    if (needsOwnPipe(first)) {
      const channel = await this.#open(identity, terminalUse(first));
      return (await send(channel).finally(() => channel.close())).results;
    }

    return this.#inSharedShell(identity, async (channel) => {
      const { results, retired } = await send(channel);
      if (retired) this.#retired.push(channel);
      if (this.#retired.length > MOST_RETIRED_SHELLS) this.#retired.shift()?.close();
      return results;
    });
  }

  async #inSharedShell<T>(identity: Identity, use: (channel: Channel) => Promise<T>, onBegin?: () => void): Promise<T> {
    const key = identityKey(identity);
    const shell = this.#shells.get(key) ?? { turn: pLimit(1) };
    this.#shells.set(key, shell);
    return shell.turn(async () => {
      if (!shell.channel?.usable || this.#retired.includes(shell.channel)) {
        shell.channel = await this.#open(identity, 'none', onBegin);
      }
      return use(shell.channel);
    });
  }

  async #open(identity: Identity, terminal: TerminalUse, onBegin?: () => void): Promise<Channel> {
    if (this.#closed) throw new ConnectionError('The connection was closed.');
    return this.#opener.open(identity, terminal, onBegin);
  }

  async #terminate(identity: Identity, victim: Victim): Promise<boolean> {
    return (await this.#opener.runAside(terminateScript(victim), identity)) !== ALREADY_OVER;
  }
}

function leadingSteps(first: RemoteCommand, following: readonly RemoteCommand[], failed: boolean): Step[] {
  const steps = [toStep(first)];
  if (needsOwnPipe(first)) return steps;
  const key = identityKey(first.identity);
  for (const command of following) {
    if (needsOwnPipe(command) || (failed && !command.runsAfterFailure)) break;
    try {
      if (command.identity !== first.identity && identityKey(command.identity) !== key) break;
      steps.push(toStep(command));
    } catch {
      // It throws again, and is reported, when it leads a request.
      break;
    }
  }
  return steps;
}

function terminalUse(command: RemoteCommand): TerminalUse {
  if (!command.getPty) return 'none';
  return isTransfer(command) ? 'controlling' : 'streams';
}

function isFailure(result: RemoteResult, command: RemoteCommand | undefined): boolean {
  if (result.status !== 'exited') return true;
  return command?.successExitCodes?.includes(result.exitCode) === false;
}
