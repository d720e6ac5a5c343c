import type { Duplex } from 'node:stream';
import { ConnectionError } from '@fig-deploy/core';
import type { Client, ClientChannel } from 'ssh2';
import type { Pipe, PipeOptions } from '../../transport.ts';
import { formatAddress } from '../address.ts';
import { sessionEnvironment } from '../environment.ts';
import { SshError } from '../failure.ts';
import type { Link, Tunnel } from '../link.ts';
import type { Settings } from '../settings.ts';

type ChannelCallback = (error: Error | undefined, channel: ClientChannel) => void;

export class Ssh2Link implements Link {
  readonly #client: Client;
  readonly #socket: Duplex;
  readonly #settings: Settings;
  readonly #warn: (message: string) => void;
  readonly #watchdog: NodeJS.Timeout;
  readonly #onLoss = new Set<(cause: Error) => void>();
  #forwardAgent: boolean;
  #loss: Error | undefined;

  constructor(
    client: Client,
    socket: Duplex,
    settings: Settings,
    forwardAgent: boolean,
    warn: (message: string) => void,
  ) {
    this.#warn = warn;
    this.#client = client;
    this.#socket = socket;
    this.#settings = settings;
    this.#forwardAgent = forwardAgent;
    client.on('error', (error) => error.level !== 'agent' && this.#lose(error.message));
    client.on('end', () => this.#lose('the host closed it')).on('close', () => this.#lose('the host closed it'));

    const { seconds, count } = settings.keepalive;
    let silentRounds = 0;
    socket.on('data', () => {
      silentRounds = 0;
    });
    this.#watchdog = setInterval(() => {
      if (++silentRounds > count + 1) this.#lose(`no answer for ${seconds * (count + 1)} s`);
    }, seconds * 1000).unref();
  }

  get alive(): boolean {
    return !this.#loss;
  }

  async open(commandLine: string, options: PipeOptions): Promise<Pipe | 'full'> {
    const env = sessionEnvironment(this.#settings);
    const agentForward = this.#forwardAgent;
    const pty = options.terminal && { term: 'dumb', cols: 200, rows: 50 };
    const execOptions = { env, pty, agentForward };
    try {
      return await this.#channel(
        (done) => this.#client.exec(commandLine, execOptions, done),
        (channel) => this.#toPipe(channel),
      );
    } catch (thrown) {
      const error = thrown as Error & { reason?: unknown };
      if (this.#loss) throw this.#loss;
      if (typeof error.reason === 'number') return 'full';
      if (!agentForward || !/agent forwarding/.test(error.message)) {
        throw new SshError('session', this.#settings, `${error.message}.`);
      }
      // Like ssh, go on without it.
      if (this.#settings.asksForAgentForwarding) {
        this.#warn('The server refuses to forward the SSH agent. Check its AllowAgentForwarding.');
      }
      this.#forwardAgent = false;
      return this.open(commandLine, options);
    }
  }

  forward(hostname: string, port: number): Promise<Tunnel> {
    return this.#channel(
      (done) => this.#client.forwardOut('127.0.0.1', 0, hostname, port, done),
      (channel) => {
        const fail = (cause: Error): unknown => channel.listenerCount('error') > 0 && channel.emit('error', cause);
        this.#onLoss.add(fail);
        channel.on('close', () => this.#onLoss.delete(fail));
        return { stream: channel };
      },
    );
  }

  close(): void {
    if (this.#loss) return;
    this.#client.end();
    this.#lose('it was closed');
  }

  // `adopt` runs at once, since the channel's first events can come in the same packet as its confirmation.
  #channel<T>(request: (done: ChannelCallback) => void, adopt: (channel: ClientChannel) => T): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#loss) throw this.#loss;
      this.#onLoss.add(reject);
      request((error, channel) => {
        this.#onLoss.delete(reject);
        if (error) reject(error);
        else resolve(adopt(channel));
      });
    });
  }

  #toPipe(channel: ClientChannel): Pipe {
    const ended = new Promise<Error | undefined>((resolve) => {
      const end = (cause?: Error): void => {
        this.#onLoss.delete(end);
        resolve(cause);
      };
      this.#onLoss.add(end);
      channel.on('exit', () => end()).on('close', () => end());
    });
    return { stdin: channel, stdout: channel, stderr: channel.stderr, ended, close: () => channel.resume().close() };
  }

  #lose(reason: string): void {
    if (this.#loss) return;
    this.#loss = new ConnectionError(`The SSH connection to ${formatAddress(this.#settings)} was lost: ${reason}.`);
    clearInterval(this.#watchdog);
    for (const tell of this.#onLoss) tell(this.#loss);
    this.#onLoss.clear();
    // Nothing waits for the server's goodbye, which would cost a round trip.
    this.#socket.destroy();
    // A channel of a silent jump host would never say so, and ssh2's keepalive timer would run on.
    this.#socket.emit('close');
  }
}
