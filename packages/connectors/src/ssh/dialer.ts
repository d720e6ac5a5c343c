import { existsSync } from 'node:fs';
import { type ConnectContext, ConnectionError, toError } from '@fig-deploy/core';
import type { LoginContext } from '../answers.ts';
import { spawnPipe } from '../spawn-pipe.ts';
import { formatAddress, parseAddress } from './address.ts';
import type { Destination } from './destination.ts';
import { SshError } from './failure.ts';
import { HostKeys } from './host-keys.ts';
import { type Link, type Tunnel, tunnelThrough } from './link.ts';
import { Askpass } from './openssh/askpass.ts';
import { NoOpenSshError } from './openssh/explain.ts';
import { OpenSshLink, runningMaster } from './openssh/link.ts';
import { responder } from './openssh/responder.ts';
import { resolveSettings } from './resolve-settings.ts';
import type { Settings } from './settings.ts';
import { dialSsh2 } from './ssh2/dial.ts';
import type { Patience } from './ssh2/patience.ts';
import { StartGate } from './start-gate.ts';
import { OPENSSH_OPTIONS, unusedBySsh2 } from './unused-settings.ts';

const LONGEST_CHAIN = 10;

/** Makes connections to one host, by the transport and the route that it needs. */
export class Dialer {
  readonly settings: Settings;
  readonly #context: ConnectContext;
  #transport: Destination['transport'];

  constructor(settings: Settings, context: ConnectContext) {
    this.settings = settings;
    this.#context = context;
    this.#transport = settings.destination.transport;
  }

  /** One attempt. Only the lack of a feature leads from ssh2 to OpenSSH; a refused host key never does. */
  async dial(): Promise<Link> {
    if (this.#transport === 'ssh2') return this.#dialSsh2(false);
    if (this.#transport === 'openssh' || this.#needsOpenSsh()) return this.#dialOpenSsh();
    try {
      return await this.#dialSsh2(true);
    } catch (error) {
      if (!(error instanceof SshError) || error.prospect !== 'unsupported') throw error;
      this.#transport = 'openssh';
      return this.#dialOpenSsh().catch((second) => {
        throw second instanceof NoOpenSshError ? new ConnectionError(`${error.message} ${second.message}`) : second;
      });
    }
  }

  /** For a login of its own. The user's ControlMaster got in by OpenSSH, with a password that we may have to ask for. */
  unshared(context: LoginContext, port?: number): Dialer {
    const borrowed = this.#transport !== 'ssh2' && runningMaster(this.settings) !== undefined;
    const login: LoginContext = { ...context, knownAnswersOnly: !borrowed };
    const dialer = new Dialer(this.settings.unshared(port), login);
    dialer.#transport = borrowed ? 'openssh' : this.#transport;
    return dialer;
  }

  #needsOpenSsh(): boolean {
    const { settings } = this;
    return (
      OPENSSH_OPTIONS.some((name) => settings.enabled(name)) ||
      settings.identityFiles.some((file) => existsSync(`${file}-cert.pub`)) ||
      runningMaster(settings) !== undefined ||
      new HostKeys(settings, this.#context).hasAuthority
    );
  }

  async #dialSsh2(mayFallBack: boolean): Promise<Link> {
    const jump = await this.#jump(this.#transport);
    const proxyCommand = this.settings.get('proxycommand');
    const viaCommand = proxyCommand ? (patience: Patience) => this.#runProxy(proxyCommand, patience) : undefined;
    const tunnel = jump ? () => this.#forward(jump) : viaCommand;
    const link = await this.#gate().pass(() => dialSsh2(this.settings, this.#context, { mayFallBack, tunnel }));
    for (const warning of unusedBySsh2(this.settings)) this.#context.warn(warning);
    return link;
  }

  async #dialOpenSsh(): Promise<Link> {
    const jump = runningMaster(this.settings) ? undefined : await this.#jump('openssh');
    return this.#gate().pass(() => OpenSshLink.dial(this.settings, this.#context, jump as OpenSshLink | undefined));
  }

  #gate(): StartGate {
    const { settings } = this;
    const route = settings.get('proxyjump') ?? settings.expand(settings.get('proxycommand') ?? '');
    return this.#context.shared(`ssh:gate:${formatAddress(settings)} ${route}`, () => new StartGate());
  }

  async #forward(jump: Link): Promise<Tunnel> {
    const { settings } = this;
    try {
      return await jump.forward(settings.hostname, settings.port);
    } catch (error) {
      const reason = toError(error).message.replace('(SSH) Channel open failure: ', '');
      const advice = 'Check the address as the jump host sees it, and its AllowTcpForwarding.';
      throw new SshError(
        'connection',
        settings,
        `${settings.get('proxyjump')} could not reach it (${reason}). ${advice}`,
      );
    }
  }

  async #runProxy(command: string, patience: Patience): Promise<Tunnel> {
    const respond = responder(this.settings, this.#context, () => {});
    const env = Askpass.of(this.#context).environment((prompt, kind) => patience.during(respond(prompt, kind)));
    const shell = process.env.SHELL || '/bin/sh';
    return tunnelThrough(await spawnPipe([shell, '-c', `exec ${this.settings.expand(command)}`], { env }));
  }

  /** The connection to the last jump host, which all the hosts behind it share. */
  async #jump(transport: Destination['transport']): Promise<Link | undefined> {
    const chain = this.settings.expand(this.settings.get('proxyjump') ?? '').split(',');
    const last = chain.pop();
    if (!last) return undefined;
    const { configFile, host, jumpFor } = this.settings.destination;
    if (jumpFor.length >= LONGEST_CHAIN) {
      throw new ConnectionError(`ProxyJump goes round in a circle: ${jumpFor.slice(0, 4).join(', ')}, and so on.`);
    }
    // As with ssh, a jump host takes its settings from the configuration files alone.
    const destination: Destination = {
      ...parseAddress(last),
      transport,
      configFile,
      options: chain.length > 0 ? [['ProxyJump', chain.join(',')]] : [],
      lookForKeys: true,
      jumpFor: [...jumpFor, host],
    };
    // The depth is in the key so that a circle ends in the error above, and not in a wait for itself.
    const key = `ssh:jump:${JSON.stringify([chain, last, transport, configFile, jumpFor.length])}`;
    const context = this.#context;
    return context
      .shared(
        key,
        () => new JumpHost(destination, context),
        (jump) => jump.close(),
      )
      .link();
  }
}

class JumpHost {
  readonly #dialer: Promise<Dialer>;
  #link: Link | undefined;
  #dialing: Promise<Link> | undefined;

  constructor(destination: Destination, context: ConnectContext) {
    this.#dialer = resolveSettings(destination, context).then((settings) => new Dialer(settings, context));
  }

  link(): Promise<Link> {
    if (this.#link?.alive) return Promise.resolve(this.#link);
    this.#dialing ??= this.#dial();
    return this.#dialing;
  }

  close(): void {
    this.#link?.close();
  }

  async #dial(): Promise<Link> {
    const dialer = await this.#dialer;
    try {
      this.#link = await dialer.dial();
      this.#dialing = undefined;
      return this.#link;
    } catch (error) {
      // A refusal stands for the whole run, so that a wrong password is not tried once for each host behind.
      if (error instanceof SshError && error.transient) this.#dialing = undefined;
      throw error;
    }
  }
}
