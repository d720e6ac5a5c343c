import { createHash } from 'node:crypto';
import { hostname as localHostname } from 'node:os';
import { type ConnectContext, ConnectionError, knownHostsName } from '@fig-deploy/core';
import type { Destination } from './destination.ts';
import { expandHome, localAccount } from './home.ts';

/** OpenSSH options by their names in lower case, as `ssh -G` prints them. */
export type OptionValues = ReadonlyMap<string, readonly string[]>;

const DEFAULT_KEYS = ['rsa', 'ecdsa', 'ecdsa_sk', 'ed25519', 'ed25519_sk'].map((type) => `~/.ssh/id_${type}`);
const KEEPALIVE_SECONDS = 10;

/** Everything about reaching one host, with OpenSSH's configuration applied. */
export class Settings {
  readonly destination: Destination;
  readonly hostname: string;
  readonly port: number;
  readonly user: string;
  readonly #values: OptionValues;

  constructor(destination: Destination, values: OptionValues) {
    this.destination = destination;
    this.#values = values;
    this.hostname = this.get('hostname') ?? destination.host.toLowerCase();
    this.port = destination.port ?? Number(this.get('port') ?? 22);
    this.user = destination.user ?? this.get('user') ?? localAccount().username;
  }

  /** For a connection that shares no ControlMaster. On another port, the host must show the key known for this one. */
  unshared(port = this.port): Settings {
    const values = new Map(this.#values);
    values.delete('controlpath');
    if (port === this.port) return new Settings(this.destination, values);
    const alias = this.get('hostkeyalias') ?? knownHostsName(this.hostname, this.port);
    const options = [['HostKeyAlias', alias] as const, ...this.destination.options];
    return new Settings({ ...this.destination, port, options }, values.set('hostkeyalias', [alias]));
  }

  /** The option's value, unless that is `none`. */
  get(name: string): string | undefined {
    const [value] = this.all(name);
    return value === 'none' ? undefined : value;
  }

  all(name: string): readonly string[] {
    return this.#values.get(name) ?? [];
  }

  enabled(name: string, otherwise = false): boolean {
    const value = this.get(name);
    return value === undefined ? otherwise : !/^(no|false|off)$/i.test(value);
  }

  /** OpenSSH's default is to ask, which would stop a run at every new host, so that counts as `accept-new`. */
  get strictness(): 'yes' | 'accept-new' | 'no' {
    if (!this.enabled('stricthostkeychecking', true)) return 'no';
    return /^(yes|true)$/i.test(this.get('stricthostkeychecking') ?? '') ? 'yes' : 'accept-new';
  }

  /** Unlike in OpenSSH it is always on, so that a silent link cannot hang a run. */
  get keepalive(): { seconds: number; count: number } {
    return {
      seconds: Number(this.get('serveraliveinterval')) || KEEPALIVE_SECONDS,
      count: Number(this.get('serveralivecountmax')) || 3,
    };
  }

  connectTimeout(context: ConnectContext): number {
    return Number(this.get('connecttimeout')) || context.connectTimeout;
  }

  /** The first is the one that new hosts are added to. */
  get userKnownHostsFiles(): string[] {
    const { knownHostsFile } = this.destination;
    return knownHostsFile ? [knownHostsFile] : this.#files('userknownhostsfile', '~/.ssh/known_hosts');
  }

  get knownHostsFiles(): string[] {
    return [...this.userKnownHostsFiles, ...this.#files('globalknownhostsfile', '/etc/ssh/ssh_known_hosts')];
  }

  get identityFiles(): string[] {
    const { key, lookForKeys } = this.destination;
    const fallback = key || !lookForKeys ? [] : DEFAULT_KEYS;
    const configured = this.#values.get('identityfile') ?? fallback;
    const files = configured.filter((file) => file !== 'none').map((file) => this.#expandPath(file));
    return [...new Set(key ? [key, ...files] : files)];
  }

  get agentSocket(): string | undefined {
    const [value = 'SSH_AUTH_SOCK'] = this.all('identityagent');
    return value === 'none' ? undefined : socketPath(value);
  }

  /** Whether the inventory asks for it, rather than a configuration file that is written for many uses. */
  get asksForAgentForwarding(): boolean {
    return this.enabled('forwardagent') && this.destination.options.some(([name]) => /^forwardagent$/i.test(name));
  }

  get forwardedAgentSocket(): string | undefined {
    if (!this.enabled('forwardagent')) return undefined;
    const value = this.get('forwardagent') ?? '';
    return /^(yes|true)$/i.test(value) ? this.agentSocket : socketPath(value);
  }

  /** Replaces the `%` tokens of ssh_config. */
  expand(text: string): string {
    const { username, homedir, uid } = localAccount();
    const jump = this.get('proxyjump') ?? '';
    const tokens: Record<string, () => string | number> = {
      '%': () => '%',
      C: () => createHash('sha1').update(this.expand('%l%h%p%r%j')).digest('hex'),
      d: () => homedir,
      h: () => this.hostname,
      i: () => uid,
      j: () => jump,
      k: () => this.get('hostkeyalias') ?? this.destination.host,
      L: () => localHostname().replace(/\..*/, ''),
      l: () => localHostname(),
      n: () => this.destination.host,
      p: () => this.port,
      r: () => this.user,
      u: () => username,
    };
    return text.replace(/%(.)/g, (token, letter: string) => {
      const value = tokens[letter]?.();
      if (value === undefined)
        throw new ConnectionError(`The SSH configuration has an unknown token ${token} in ${text}.`);
      return String(value);
    });
  }

  #expandPath(path: string): string {
    return this.expand(expandHome(path)).replace(/\$\{(\w+)\}/g, (_, name: string) => process.env[name] ?? '');
  }

  // `ssh -G` joins paths with spaces, and does not quote the spaces within them.
  #files(name: string, otherwise: string): string[] {
    const [value = `${otherwise} ${otherwise}2`] = this.all(name);
    return value === 'none' ? [] : value.split(/ (?=[/~.])/).map((file) => expandHome(file));
  }
}

function socketPath(value: string): string | undefined {
  if (value === 'SSH_AUTH_SOCK') return process.env.SSH_AUTH_SOCK || undefined;
  return value.startsWith('$') ? process.env[value.replace(/[${}]/g, '')] || undefined : expandHome(value);
}
