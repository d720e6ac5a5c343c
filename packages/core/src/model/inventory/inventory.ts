import { UsageError } from '../../errors.ts';
import { secret } from '../../text/secret.ts';
import { didYouMean } from '../../text/suggest.ts';
import { arg, isPlainObject } from '../arguments/arg.ts';
import { checkArguments } from '../arguments/check.ts';
import type { Data } from '../connection/connector.ts';
import { Host } from './host.ts';
import { type DataLayer, type GroupMatch, type GroupRecord, HostRecord } from './host-record.ts';

/** A host's name, alone or with its data. */
export type HostEntry = string | readonly [name: string, data: Data];

export interface GroupDefinition {
  readonly hosts?: readonly HostEntry[];
  readonly data?: Data;
  /** Between two groups that set one key, the higher priority wins, and then the later name. 0 by default. */
  readonly priority?: number;
  /** Other hosts join the group, once connected, if they match. */
  readonly match?: {
    readonly hostname?: string | RegExp | readonly (string | RegExp)[];
    readonly platform?: string | readonly string[];
  };
}

export interface InventoryOptions {
  readonly hosts?: readonly HostEntry[];
  readonly groups?: Readonly<Record<string, readonly HostEntry[] | GroupDefinition>>;
  /** The data of the group `all`. */
  readonly data?: Data;
  /** Data that wins over all other. */
  readonly overrideData?: Data;
}

const data = arg.record().optional();
const hosts = arg.custom<readonly HostEntry[]>('a list of hosts', Array.isArray).default([]);
const OPTIONS = { hosts, groups: arg.record().default({}), data, overrideData: data };
const GROUP = {
  hosts,
  data,
  priority: arg.number().optional(),
  match: arg
    .object({
      hostname: arg.list(arg.union(arg.name(), arg.regExp())).optional(),
      platform: arg.list(arg.name()).optional(),
    })
    .check((match) => Boolean(match.hostname ?? match.platform), 'must have a hostname or a platform')
    .optional(),
};
const PASSWORD_KEY = /^_?(ssh|ssh_key|sudo|su|doas)_?password$/i;

const matchers = new WeakMap<Inventory, Map<string, GroupMatch>>();

/** The groups that hosts join once connected. */
export function groupMatches(inventory: Inventory): ReadonlyMap<string, GroupMatch> {
  return matchers.get(inventory) ?? new Map();
}

/** Hosts, their groups and their data. Each `source` says where something was written, for `dataSources`. */
export class Inventory implements Iterable<Host> {
  readonly #hosts = new Map<string, { host: Host; record: HostRecord }>();
  readonly #groups = new Map<string, GroupRecord>();
  readonly #overrides: DataLayer[] = [];
  #members?: Readonly<Record<string, readonly Host[]>>;

  constructor(options: InventoryOptions | readonly HostEntry[] = {}) {
    const given = checkArguments('Inventory', OPTIONS, Array.isArray(options) ? { hosts: options } : options);
    this.addGroup('all', { hosts: given.hosts, data: given.data });
    for (const [name, group] of Object.entries(given.groups)) this.addGroup(name, group as GroupDefinition);
    if (given.overrideData) this.addOverrideData(given.overrideData);
  }

  /** Every host, in the order of first mention, whatever the limit. */
  get hosts(): readonly Host[] {
    return this.getGroup('all');
  }

  /** Each group's hosts, in the order in which the group lists them. */
  get groups(): Readonly<Record<string, readonly Host[]>> {
    if (!this.#members) {
      const hostsOf = ({ members }: GroupRecord): Host[] => [...members].map((name) => this.getHost(name));
      const entries = [...this.#groups.values()].map((group) => [group.name, hostsOf(group)]);
      this.#members = Object.freeze(Object.fromEntries(entries)) as Record<string, Host[]>;
    }
    return this.#members;
  }

  [Symbol.iterator](): Iterator<Host> {
    return this.hosts[Symbol.iterator]();
  }

  hasHost(name: string): boolean {
    return this.#hosts.has(name);
  }

  getHost(name: string): Host {
    return this.#entry(name).host;
  }

  getGroup(name: string): readonly Host[] {
    const members = this.#groups.has(name) && this.groups[name];
    if (!members) throw new UsageError(`The inventory has no group "${name}".${didYouMean(name, this.#groups.keys())}`);
    return [...members];
  }

  /** Adds a host, or more data to one that is there. */
  addHost(name: string, hostData?: Data, source = `host ${name}`): Host {
    const { host, record } = this.#hosts.get(name) ?? this.#create(name);
    if (hostData) record.own.push(layer(hostData, source));
    record.forget();
    return host;
  }

  /** Adds a group, or more hosts and data to one that is there. */
  addGroup(name: string, definition: readonly HostEntry[] | GroupDefinition, source = `group ${name}`): void {
    const given = checkArguments(
      `Group ${name}`,
      GROUP,
      Array.isArray(definition) ? { hosts: definition } : definition,
    );
    const group = this.#groups.get(name) ?? { name, layers: [], members: new Set(), priority: 0 };
    this.#groups.set(name, group);
    this.#members = undefined;
    group.priority = given.priority ?? group.priority;
    if (given.data) group.layers.push(layer(given.data, source));
    if (given.match) {
      group.match = given.match;
      matchers.set(this, new Map(groupMatches(this)).set(name, given.match));
    }
    for (const entry of given.hosts) {
      const [hostName, hostData] = readEntry(name, entry);
      this.addHost(hostName, hostData);
      this.#entry(hostName).record.groups.add(group);
      group.members.add(hostName);
    }
    if (!given.data && !given.match && given.priority === undefined) return;
    for (const { record } of this.#hosts.values()) if (record.groups.has(group)) record.forget();
  }

  addOverrideData(overrides: Data, source = 'override'): void {
    this.#overrides.push(layer(overrides, source));
    for (const { record } of this.#hosts.values()) record.forget();
  }

  /** For each key of a host's data, the source of the value that won. */
  dataSources(hostName: string): Record<string, string> {
    const layers = this.#entry(hostName).record.layers();
    return Object.fromEntries(
      layers.flatMap(({ data: values, source }) =>
        Object.keys(values).flatMap((key) => (values[key] === undefined ? [] : [[key, source]])),
      ),
    );
  }

  #entry(name: string): { host: Host; record: HostRecord } {
    const entry = this.#hosts.get(name);
    if (!entry) throw new UsageError(`The inventory has no host "${name}".${didYouMean(name, this.#hosts.keys())}`);
    return entry;
  }

  #create(name: string): { host: Host; record: HostRecord } {
    if (!/^[^\p{Cc}\s-](\P{Cc}*\S)?$/u.test(name)) {
      throw new UsageError(
        `${JSON.stringify(name)} is not a host name: it is empty, starts with "-", or has a control character or a stray space.`,
      );
    }
    const record = new HostRecord(this.#overrides);
    const all = this.#groups.get('all');
    if (all) record.groups.add(all);
    all?.members.add(name);
    const entry = { host: new Host(name, record), record };
    this.#hosts.set(name, entry);
    this.#members = undefined;
    return entry;
  }
}

function layer(values: Data, source: string): DataLayer {
  for (const [key, value] of Object.entries(values)) {
    if (PASSWORD_KEY.test(key) && (typeof value === 'string' || typeof value === 'number')) secret(String(value));
  }
  return { source, data: values };
}

function readEntry(group: string, entry: unknown): [string, Data?] {
  if (typeof entry === 'string') return [entry];
  if (Array.isArray(entry) && entry.length === 2 && typeof entry[0] === 'string' && isPlainObject(entry[1])) {
    return [entry[0], entry[1]];
  }
  throw new UsageError(`Group ${group}: each host is a name, or a pair such as ['web1', { ssh_port: 2222 }].`);
}
