import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../text/suggest.ts';
import type { Connection, Identity } from './connection.ts';

export type Data = Record<string, unknown>;

export interface ConnectContext {
  /** The host's name in the inventory, such as `@docker/db`. */
  readonly name: string;
  /** What follows `@connector/`, or the whole name of a plain host. */
  readonly target: string;
  readonly data: Readonly<Data>;
  /** Seconds to wait for the host, from `CONNECT_TIMEOUT`. */
  readonly connectTimeout: number;
  /** The identity that the first command will most likely have, so that its shell can be opened early. */
  readonly identity: Identity;
  /** Aborted when the run is interrupted, as by Ctrl-C or SIGTERM. */
  readonly signal?: AbortSignal;
  /** Asks the user, one question at a time. Gives `undefined` when there is nobody to ask. */
  ask(question: string, options: { secret: boolean }): Promise<string | undefined>;
  /** One value a run for each key, disposed of after the last host has disconnected. */
  shared<T>(key: string, create: () => T, dispose?: (value: T) => unknown): T;
  /** Reports a result, such as the id of a committed image. */
  inform(message: string): void;
  warn(message: string): void;
}

export interface ConnectorDefinition {
  /** The word after `@` in a host's name. Hosts without one use `ssh`. */
  readonly name: string;
  /** Rejects with a `ConnectionError` that says what failed and what to do. */
  connect(context: ConnectContext): Promise<Connection>;
}

const connectors = new Map<string, ConnectorDefinition>();

export function registerConnector(definition: ConnectorDefinition): void {
  connectors.set(definition.name, definition);
}

/** The name by which a host is reached: its data's `connect_to`, or else its own. */
export function addressOf(hostName: string, { connect_to: address = hostName }: Readonly<Data>): string {
  if (typeof address === 'string' && /^[^\s-]/.test(address)) return address;
  throw new UsageError(`Host ${hostName}: connect_to must be a name such as "@local" or "@docker/db".`);
}

/** Splits `@docker/db` into its connector's name and its target. */
export function parseHostName(name: string): { connector: string; target: string } {
  if (!name.startsWith('@')) return { connector: 'ssh', target: name };
  const slash = name.indexOf('/');
  if (slash < 0) return { connector: name.slice(1), target: '' };
  return { connector: name.slice(1, slash), target: name.slice(slash + 1) };
}

export function findConnector(hostName: string): ConnectorDefinition {
  const { connector } = parseHostName(hostName);
  const definition = connectors.get(connector);
  if (definition) return definition;
  const names = [...connectors.keys()].map((name) => `@${name}`);
  const hint = didYouMean(`@${connector}`, names) || ` The connectors are ${names.join(', ')}.`;
  throw new UsageError(`Host ${hostName}: there is no connector @${connector}.${hint}`);
}
