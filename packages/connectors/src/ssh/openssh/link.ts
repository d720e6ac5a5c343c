import { setMaxListeners } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ConnectContext, ConnectionError } from '@fig-deploy/core';
import { portableCommandLine } from '../../portable-quote.ts';
import { awaitSignal, signalCommand } from '../../run-program.ts';
import { randomToken } from '../../session/frames.ts';
import { spawnPipe } from '../../spawn-pipe.ts';
import type { Pipe, PipeOptions } from '../../transport.ts';
import { formatAddress } from '../address.ts';
import { addressArguments, optionArguments, pathValue } from '../destination.ts';
import { withoutLocale } from '../environment.ts';
import { HostKeys } from '../host-keys.ts';
import { type Link, lastWords, type Tunnel, tunnelThrough } from '../link.ts';
import type { Settings } from '../settings.ts';
import { Askpass } from './askpass.ts';
import { authenticationFailure, explainOpenSsh } from './explain.ts';
import { greetingOptions, messageLines } from './greeting.ts';
import { responder } from './responder.ts';

// `ssh -N` ignores its stdin. This ends it, with its ProxyCommand, when the controller lets go or dies.
// ssh goes first: it would take the death of its askpass for an empty password.
const WHILE_STDIN_IS_OPEN = 'exec 3<&0; { read -r line <&3; kill $$ 0; } >/dev/null 2>&1 & exec "$@" 3<&-';

/** A master `ssh` process, with one more for each pipe. */
export class OpenSshLink implements Link {
  alive = true;
  readonly #settings: Settings;
  readonly #context: ConnectContext;
  readonly #jump: OpenSshLink | undefined;
  readonly #controlPath: string;
  readonly #pipes = new Set<(cause: Error) => void>();
  readonly #closing = new AbortController();
  #master: Pipe | undefined;
  #revocations: string | undefined;

  static async dial(settings: Settings, context: ConnectContext, jump?: OpenSshLink): Promise<OpenSshLink> {
    const running = runningMaster(settings);
    const link = new OpenSshLink(settings, context, jump, running);
    if (!running) await link.#startMaster();
    return link;
  }

  private constructor(settings: Settings, context: ConnectContext, jump?: OpenSshLink, controlPath?: string) {
    this.#settings = settings;
    this.#context = context;
    this.#jump = jump;
    setMaxListeners(0, this.#closing.signal);
    this.#controlPath = controlPath ?? join(Askpass.of(context).folder, randomToken().slice(0, 10));
  }

  /** When the master has no session to spare, `ssh` makes another connection by itself. */
  async open(commandLine: string, { terminal }: PipeOptions): Promise<Pipe> {
    const pipe = await this.#spawn([...this.#command([terminal ? '-tt' : '-T']), commandLine]);
    const ended = new Promise<Error | undefined>((resolve) => {
      this.#pipes.add(resolve);
      void pipe.ended.then(resolve).then(() => this.#pipes.delete(resolve));
    });
    return { ...pipe, ended };
  }

  async forward(hostname: string, port: number): Promise<Tunnel> {
    return tunnelThrough(await this.#spawn(this.#forwardCommand(hostname, port)));
  }

  close(): void {
    this.alive = false;
    // An ssh that has not reached the master yet would log in by itself, with nobody left to give it the password.
    this.#closing.abort();
    this.#master?.close();
  }

  async #startMaster(): Promise<void> {
    const hostKeys = new HostKeys(this.#settings, this.#context);
    hostKeys.prepareToRecord();
    // With checking off, ssh only warns of a key that known_hosts revokes. It does refuse one from this file.
    const revoked =
      this.#settings.strictness === 'no' && !this.#settings.get('revokedhostkeys') ? hostKeys.revokedKeys : [];
    if (revoked.length > 0) {
      this.#revocations = `${this.#controlPath}.revoked`;
      writeFileSync(this.#revocations, revoked.join(''));
    }

    const nonce = randomToken();
    const announce = ['-o', 'PermitLocalCommand=yes', '-o', `LocalCommand=${signalCommand(nonce)}`];
    const command = this.#command([
      '-N',
      '-o',
      'ControlMaster=yes',
      ...announce,
      ...(await greetingOptions(this.#context)),
    ]);
    let refusal: Error | undefined;
    const master = await this.#spawn(['sh', '-c', WHILE_STDIN_IS_OPEN, 'sh', ...command], (reason) => {
      refusal = authenticationFailure(reason, this.#settings);
    });
    const said = lastWords(master);
    await awaitSignal(master, nonce, (stderr) => refusal ?? explainOpenSsh(stderr, this.#settings));
    this.#master = master;
    void master.ended.then(() => {
      this.close();
      const reason = messageLines(said()).at(-1) || 'ssh ended.';
      const cause = new ConnectionError(`The SSH connection to ${formatAddress(this.#settings)} was lost: ${reason}`);
      for (const tell of this.#pipes) tell(cause);
    });
  }

  /** Only the master has `onGiveUp`. It ends with its stdin, and takes its ProxyCommand along. */
  async #spawn(command: string[], onGiveUp?: (reason: string) => void): Promise<Pipe> {
    const respond = responder(this.#settings, this.#context, (reason) => {
      onGiveUp?.(reason);
      pipe.close();
      return pipe.ended;
    });
    const env = { ...withoutLocale(), ...Askpass.of(this.#context).environment(respond) };
    const pipe = await spawnPipe(command, { env, signal: onGiveUp ? undefined : this.#closing.signal });
    return pipe;
  }

  #forwardCommand(hostname: string, port: number): string[] {
    return this.#command(['-W', formatAddress({ hostname, port })]);
  }

  /** `ssh` takes the first value of each option, so `own` overrules the rest, and ours overrule the user's. */
  #command(own: string[]): string[] {
    const settings = this.#settings;
    const { destination, keepalive } = settings;
    const proxy = this.#jump && portableCommandLine(this.#jump.#forwardCommand(settings.hostname, settings.port));
    const options = [
      `ControlPath=${pathValue(this.#controlPath)}`,
      'ControlMaster=no',
      'ControlPersist=no',
      `StrictHostKeyChecking=${settings.strictness}`,
      'UpdateHostKeys=no',
      `ConnectTimeout=${Math.ceil(settings.connectTimeout(this.#context))}`,
      'ConnectionAttempts=1',
      `ServerAliveInterval=${keepalive.seconds}`,
      `ServerAliveCountMax=${keepalive.count}`,
      'ClearAllForwardings=yes',
      'ForwardX11=no',
      'PermitLocalCommand=no',
      'RemoteCommand=none',
      'EscapeChar=none',
      'LogLevel=INFO',
      ...(this.#revocations ? [`RevokedHostKeys="${this.#revocations}"`] : []),
      ...(destination.password || destination.keyPassword ? ['BatchMode=no'] : []),
      ...(proxy ? [`ProxyCommand=${proxy.replaceAll('%', '%%')}`] : []),
    ];
    const users = destination.options.filter(([name]) => !proxy || name.toLowerCase() !== 'proxyjump');
    return [
      'ssh',
      ...own,
      ...options.flatMap((option) => ['-o', option]),
      ...optionArguments({ ...destination, options: users }),
      ...addressArguments(destination),
    ];
  }
}

/** The socket of a connection that the user's own `ssh` is sharing, and may have passed a second factor for. */
export function runningMaster(settings: Settings): string | undefined {
  const path = settings.get('controlpath');
  return path && existsSync(path) ? path : undefined;
}
