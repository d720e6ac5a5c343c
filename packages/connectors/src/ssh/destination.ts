import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { ArgumentError, type Data, secret } from '@fig-deploy/core';
import { type Address, checkUser, parseAddress, parsePort } from './address.ts';
import { expandHome } from './home.ts';

/** What the inventory says about reaching a host, before OpenSSH's configuration is consulted. */
export interface Destination extends Address {
  readonly transport: 'auto' | 'ssh2' | 'openssh';
  readonly configFile?: string;
  /** As for `ssh -o`: the first value of an option wins. */
  readonly options: readonly (readonly [name: string, value: string])[];
  readonly key?: string;
  readonly knownHostsFile?: string;
  readonly lookForKeys: boolean;
  readonly password?: string;
  readonly keyPassword?: string;
  /** For a jump host: the hosts that lead through it, the nearest one last. */
  readonly jumpFor: readonly string[];
}

export interface RetryPolicy {
  readonly retries?: number;
  readonly minDelay: number;
  readonly maxDelay: number;
}

const FLAGS = { true: true, yes: true, on: true, 1: true, false: false, no: false, off: false, 0: false };
const STRICTNESS = {
  yes: 'yes',
  true: 'yes',
  'accept-new': 'accept-new',
  ask: 'ask',
  no: 'no',
  false: 'no',
  off: 'no',
};
const TRANSPORTS = { auto: 'auto', ssh2: 'ssh2', openssh: 'openssh', ssh: 'openssh', system: 'openssh' } as const;

export function readDestination(target: string, data: Readonly<Data>): Destination {
  const address = parseAddress(text(data, 'ssh_hostname') ?? target);
  const user = text(data, 'ssh_user');
  const port = text(data, 'ssh_port');
  const forwardAgent = choice(data, 'ssh_forward_agent', FLAGS);
  const options = Object.entries({
    StrictHostKeyChecking: choice(data, 'ssh_strict_host_key_checking', STRICTNESS),
    ForwardAgent: forwardAgent,
    IdentityAgent: choice(data, 'ssh_allow_agent', FLAGS) === false ? 'none' : undefined,
  });
  return {
    host: address.host,
    user: address.user ?? (user && checkUser(user)),
    port: address.port ?? (port === undefined ? undefined : parsePort(port, 'ssh_port')),
    transport: choice(data, 'ssh_transport', TRANSPORTS) ?? 'auto',
    configFile: existingPath(data, 'ssh_config_file'),
    options: [...options, ...Object.entries(record(data, 'ssh_options'))].flatMap(toOptions),
    key: existingPath(data, 'ssh_key'),
    knownHostsFile: path(data, 'ssh_known_hosts_file'),
    lookForKeys: choice(data, 'ssh_look_for_keys', FLAGS) ?? true,
    password: password(data, 'ssh_password'),
    keyPassword: password(data, 'ssh_key_password'),
    jumpFor: [],
  };
}

export function readRetryPolicy(data: Readonly<Data>): RetryPolicy {
  return {
    retries: amount(data, 'ssh_connect_retries'),
    minDelay: amount(data, 'ssh_connect_retry_min_delay') ?? 0.1,
    maxDelay: amount(data, 'ssh_connect_retry_max_delay') ?? 5,
  };
}

/** The arguments that tell `ssh` all of this, except for the host, user and port. */
export function optionArguments({ configFile, options, key, knownHostsFile, lookForKeys }: Destination): string[] {
  const all = [
    key && `IdentityFile=${pathValue(key)}`,
    // Any IdentityFile turns the default ones off.
    !key && !lookForKeys && 'IdentityFile=none',
    knownHostsFile && `UserKnownHostsFile=${pathValue(knownHostsFile)}`,
    ...options.map(([name, value]) => `${name}=${value}`),
  ];
  return [...(configFile ? ['-F', configFile] : []), ...all.flatMap((option) => (option ? ['-o', option] : []))];
}

export function addressArguments({ host, user, port }: Address): string[] {
  return [...(user ? ['-l', user] : []), ...(port ? ['-p', String(port)] : []), '--', host];
}

/** A path as the value of an OpenSSH option. */
export function pathValue(file: string): string {
  return `"${file.replace(/["\\]/g, '\\$&').replaceAll('%', '%%')}"`;
}

function toOptions([name, value]: [string, unknown]): [string, string][] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((each) => toOptions([name, each]));
  const spelled = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
  if (!/^[a-z\d]+$/i.test(name) || typeof value === 'object' || /[\0\r\n]/.test(spelled)) {
    throw new ArgumentError(`ssh_options: ${name} must be the name of an OpenSSH option, with a value on one line.`);
  }
  return [[name, spelled]];
}

function text(data: Readonly<Data>, key: string): string | undefined {
  const value = data[key];
  if (value === undefined || value === null || value === '') return undefined;
  if (['string', 'number', 'boolean'].includes(typeof value)) return String(value);
  throw new ArgumentError(`${key} must be a single value, not ${Array.isArray(value) ? 'a list' : typeof value}.`);
}

function choice<T>(data: Readonly<Data>, key: string, choices: Readonly<Record<string, T>>): T | undefined {
  const value = text(data, key)?.toLowerCase();
  if (value === undefined) return undefined;
  if (Object.hasOwn(choices, value)) return choices[value];
  const allowed = [...new Set(Object.values(choices))].join(', ');
  throw new ArgumentError(`${key} must be one of ${allowed}, not ${JSON.stringify(value)}.`);
}

function amount(data: Readonly<Data>, key: string): number | undefined {
  const value = text(data, key);
  if (value === undefined) return undefined;
  if (Number.isFinite(Number(value)) && Number(value) >= 0) return Number(value);
  throw new ArgumentError(`${key} must be a number that is not negative, not ${JSON.stringify(value)}.`);
}

function record(data: Readonly<Data>, key: string): object {
  const value = data[key] ?? {};
  if (typeof value === 'object' && !Array.isArray(value)) return value;
  throw new ArgumentError(`${key} must map OpenSSH options to values, such as { ProxyJump: 'bastion' }.`);
}

function password(data: Readonly<Data>, key: string): string | undefined {
  const value = text(data, key);
  return value && secret(value);
}

function path(data: Readonly<Data>, key: string): string | undefined {
  const value = text(data, key);
  // The value is not shown: it is likely to be the key itself.
  if (value?.includes('\n')) throw new ArgumentError(`${key} must be the path of a file, not its content.`);
  return value && resolve(expandHome(value, homedir()));
}

function existingPath(data: Readonly<Data>, key: string): string | undefined {
  const file = path(data, key);
  if (file && !existsSync(file)) throw new ArgumentError(`${key}: there is no file ${file}.`);
  return file;
}
