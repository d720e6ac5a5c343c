import { UsageError } from '../../errors.ts';
import type { Data } from '../connection/connector.ts';

/** Some data, and where it was written, such as `group_data/web.ts`. */
export interface DataLayer {
  readonly source: string;
  readonly data: Readonly<Data>;
}

/** Lets a host join a group after connecting. Where both are given, both must hold. */
export interface GroupMatch {
  /** Globs or patterns, tested against the host name that the machine reports. */
  readonly hostname?: readonly (string | RegExp)[];
  /** `uname -s` in lower case: `linux`, `darwin`, `freebsd`. */
  readonly platform?: readonly string[];
}

export interface GroupRecord {
  readonly name: string;
  readonly layers: DataLayer[];
  /** The names of its hosts, in the order in which they joined. */
  readonly members: Set<string>;
  priority: number;
  match?: GroupMatch;
}

/** What an inventory knows of one host, and the data that follows from it. */
export class HostRecord {
  readonly groups = new Set<GroupRecord>();
  readonly own: DataLayer[] = [];
  readonly #overrides: readonly DataLayer[];
  #names?: readonly string[];
  #merged = new WeakMap<object, Readonly<Data>>();

  constructor(overrides: readonly DataLayer[]) {
    this.#overrides = overrides;
  }

  get overrides(): number {
    return this.#overrides.length;
  }

  groupNames(): readonly string[] {
    this.#names ??= Object.freeze(this.#sortedGroups().map((group) => group.name));
    return this.#names;
  }

  /** From the layer that counts least to the one that counts most. */
  layers(): DataLayer[] {
    return [...this.#sortedGroups().flatMap((group) => group.layers), ...this.own, ...this.#overrides];
  }

  data(defaults: Readonly<Data> = NO_DEFAULTS): Readonly<Data> {
    let merged = this.#merged.get(defaults);
    if (!merged) {
      const entries = [defaults, ...this.layers().map((layer) => layer.data)].flatMap((data) => Object.entries(data));
      merged = Object.freeze(deferErrors(Object.fromEntries(entries.filter(([, value]) => value !== undefined))));
      this.#merged.set(defaults, merged);
    }
    return merged;
  }

  /** Drops what was worked out, after the inventory has changed. */
  forget(): void {
    this.#names = undefined;
    this.#merged = new WeakMap();
  }

  // By name, not by definition order, so that neither a file's layout nor a limit alters which group wins.
  #sortedGroups(): GroupRecord[] {
    return [...this.groups].sort((a, b) => rank(a) - rank(b) || a.priority - b.priority || (a.name < b.name ? -1 : 1));
  }
}

const NO_DEFAULTS = {};

/** As a value in a host's data: one that cannot be worked out yet. Each read from a deploy tries again. */
export class LateValue extends UsageError {
  readonly read: () => unknown;

  constructor(problem: string, read: () => unknown) {
    super(problem);
    this.read = read;
  }
}

// A value that could not be worked out fails whatever reads it, and nothing else, not even a spread of the data.
export function deferErrors(data: Data): Data {
  for (const [key, value] of Object.entries(data)) {
    if (!(value instanceof UsageError)) continue;
    const get = (): unknown => {
      if (value instanceof LateValue) return value.read();
      throw new UsageError(value.message);
    };
    Object.defineProperty(data, key, { get, enumerable: false });
  }
  return data;
}

function rank({ name, match }: GroupRecord): number {
  if (name === 'all') return 0;
  if (!match) return 1;
  return match.hostname ? 2 : 3;
}
