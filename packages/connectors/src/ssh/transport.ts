import { type ConnectContext, ConnectionError } from '@fig-deploy/core';
import pLimit from 'p-limit';
import { portableCommandLine } from '../portable-quote.ts';
import type { Pipe, PipeOptions, Transport } from '../transport.ts';
import { type RetryPolicy, readDestination, readRetryPolicy } from './destination.ts';
import { Dialer } from './dialer.ts';
import { SshError } from './failure.ts';
import type { Link } from './link.ts';
import { runningMaster } from './openssh/link.ts';
import { resolveSettings } from './resolve-settings.ts';
import { dialWithRetries } from './retry.ts';
import { unusedSettings } from './unused-settings.ts';

export async function connectOverSsh(target: string, context: ConnectContext): Promise<Transport> {
  const destination = readDestination(target, context.data);
  const policy = readRetryPolicy(context.data);
  const settings = await resolveSettings(destination, context);
  for (const warning of unusedSettings(target, context.data, settings)) context.warn(warning);
  const retries = policy.retries ?? Number(settings.get('connectionattempts') ?? 1) - 1;
  return connectWith(new Dialer(settings, context), { ...policy, retries }, context);
}

async function connectWith(dialer: Dialer, policy: RetryPolicy, context: ConnectContext): Promise<Transport> {
  const link = await dialWithRetries(() => dialer.dial(), policy, context);
  return new SshTransport(dialer, link, { ...policy, retries: 0 }, context);
}

/** One connection to a host, and more only when the server's MaxSessions is used up. */
class SshTransport implements Transport {
  readonly reached: boolean;
  readonly port: number;
  readonly #dialer: Dialer;
  /** Repeats an attempt only for as long as the server sheds load. */
  readonly #whileBusy: RetryPolicy;
  readonly #context: ConnectContext;
  readonly #growing = pLimit(1);
  #links: Link[];
  #closed = false;

  constructor(dialer: Dialer, link: Link, whileBusy: RetryPolicy, context: ConnectContext) {
    this.#context = context;
    this.#whileBusy = whileBusy;
    this.#dialer = dialer;
    this.#links = [link];
    this.port = dialer.settings.port;
    // Somebody else's socket may be a stale one.
    this.reached = !runningMaster(dialer.settings);
  }

  async open(command: readonly string[], options: PipeOptions): Promise<Pipe> {
    const line = portableCommandLine(command);
    return (
      (await this.#openOnAny(line, options)) ??
      this.#growing(async () => {
        const another = (): Promise<Link> => dialWithRetries(() => this.#addLink(), this.#whileBusy, this.#context);
        const pipe = (await this.#openOnAny(line, options)) ?? (await (await another()).open(line, options));
        if (pipe !== 'full') return pipe;
        throw new SshError('session', this.#dialer.settings, 'the server allows no session. Check its MaxSessions.');
      })
    );
  }

  async reconnect(): Promise<void> {
    this.#dropLinks();
    await this.#growing(() => this.#addLink());
  }

  another(context: ConnectContext, port?: number): Promise<Transport> {
    return connectWith(this.#dialer.unshared(context, port), this.#whileBusy, context);
  }

  close(): void {
    this.#closed = true;
    this.#dropLinks();
  }

  async #openOnAny(line: string, options: PipeOptions): Promise<Pipe | undefined> {
    this.#links = this.#links.filter((link) => link.alive);
    for (const link of [...this.#links]) {
      const pipe = await link.open(line, options);
      if (pipe !== 'full') return pipe;
    }
    return undefined;
  }

  async #addLink(): Promise<Link> {
    const link = this.#closed ? undefined : await this.#dialer.dial();
    if (!link || this.#closed) {
      link?.close();
      throw new ConnectionError('The connection was closed.');
    }
    this.#links.push(link);
    return link;
  }

  #dropLinks(): void {
    for (const link of this.#links.splice(0)) link.close();
  }
}
