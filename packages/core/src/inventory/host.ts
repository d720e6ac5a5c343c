import type { AccessArguments } from '../arguments/global.ts';
import { currentScope } from '../deploy/scope.ts';
import { hostRunOf } from '../engine/host-run.ts';
import { UsageError } from '../errors.ts';
import type { Fact } from '../facts/fact.ts';
import { readFact } from '../facts/read.ts';
import type { HostRecord } from './host-record.ts';

/** A host's data. Augment this interface, or give `deploy` a type, to type your own keys. */
export interface HostData {
  readonly [key: string]: unknown;
}

// biome-ignore lint/complexity/noBannedTypes: `{}` tells whether every argument is optional
export type OptionalIfEmpty<T> = {} extends T ? [args?: T] : [args: T];

export let recordOf: (host: Host) => HostRecord;

export class Host<D = HostData> {
  readonly name: string;
  readonly #record: HostRecord;

  static {
    recordOf = (host) => host.#record;
  }

  /** Hosts come from an `Inventory`. */
  constructor(name: string, record: unknown) {
    this.name = name;
    this.#record = record as HostRecord;
  }

  /** The names of the host's groups, from the one whose data counts least to the one whose data counts most. */
  get groups(): readonly string[] {
    return this.#record.groupNames();
  }

  /** Override data, then the host's own, its groups', `all`, and last the running deploy's defaults. Read-only. */
  get data(): Readonly<D> & HostData {
    return this.#record.data(currentScope().deploy?.data) as Readonly<D> & HostData;
  }

  /** Reads a fact, connecting first if the host is outside the limit. Values are shared: do not change them. */
  getFact<Input, Value>(
    fact: Fact<Input, Value>,
    ...[args]: OptionalIfEmpty<NoInfer<Input> & AccessArguments>
  ): Promise<Value> {
    const value = readFact<Value>(hostRunOf(this), fact, args);
    // Nothing type-checks a deploy, and "[object Promise]" must not end up in a file.
    return currentScope().reader ? value : Object.assign(value, { [Symbol.toPrimitive]: () => notAwaited(fact.name) });
  }

  /** Says, from an operation's plan, why there is nothing to do. */
  noop(reason: string): void {
    const { reader } = currentScope();
    if (!reader?.notes)
      throw new UsageError("host.noop() belongs inside an operation's plan. In a deploy, use debug().");
    reader.notes.noop = reason;
  }

  toString(): string {
    return this.name;
  }
}

function notAwaited(name: string): never {
  throw new UsageError(`The value of ${name} was used before it arrived. Put \`await\` before host.getFact(...).`);
}
