import { ArgumentError } from '@fig-deploy/core';

export interface Address {
  readonly host: string;
  readonly user?: string;
  readonly port?: number;
}

// Names reach a shell through ProxyCommand's tokens, so OpenSSH refuses these characters too.
const HOST = /^(?!-)[^\s\p{Cc}'`"$\\;&<>|(){},@[\]]+$/u;
const USER = /^(?!-)[^\p{Cc}'`";&<>|(){}]+$/u;

/** Reads `host`, `user@host:port`, `ssh://user@host:port`, `::1` and `[::1]:port`. */
export function parseAddress(text: string): Address {
  const bare = text.replace(/^ssh:\/\//, '');
  const at = bare.lastIndexOf('@');
  const rest = bare.slice(at + 1);
  const [, host = rest, port] = /^\[(.*)\](?::(.*))?$/.exec(rest) ?? /^([^:]*):([^:]*)$/.exec(rest) ?? [];
  if (!HOST.test(host)) {
    throw new ArgumentError(`${JSON.stringify(text)} is not a host. Write host, user@host:port or [::1]:port.`);
  }
  return {
    host,
    user: at < 0 ? undefined : checkUser(bare.slice(0, at)),
    port: port === undefined ? undefined : parsePort(port, `The port in ${text}`),
  };
}

export function checkUser(user: string): string {
  if (USER.test(user)) return user;
  throw new ArgumentError(`${JSON.stringify(user)} cannot be an SSH user name.`);
}

export function parsePort(value: unknown, what: string): number {
  const port = /^\d+$/.test(String(value).trim()) ? Number(value) : 0;
  if (port >= 1 && port <= 65535) return port;
  throw new ArgumentError(`${what} must be a number from 1 to 65535, not ${JSON.stringify(value)}.`);
}

export function formatAddress({ hostname, port }: { hostname: string; port: number }): string {
  return `${hostname.includes(':') ? `[${hostname}]` : hostname}:${port}`;
}
