import { OperationError } from '../errors.ts';
import { commandSettings } from '../machines/send-commands.ts';
import type { Settings } from '../model/arguments/global.ts';
import { identityOf } from '../model/arguments/identity.ts';
import { type Area, overlap } from '../model/commands/areas.ts';
import { labelOf, type Work } from '../model/commands/command.ts';
import { type ShellCommand, sh } from '../model/commands/shell.ts';
import { mayChange, type WayBack, wayBackOf } from '../model/commands/way-back.ts';
import type { Identity } from '../model/connection/connection.ts';
import type { Call } from '../model/operations/call.ts';
import { maskSecrets } from '../text/secret.ts';
import { type Journal, outputOf } from './journal.ts';
import { fromPlaceOf, storedScript } from './stored-script.ts';

const MAX_LABEL = 100;

interface Entry {
  readonly number: number;
  readonly handler?: string;
  readonly areas: readonly Area[];
}

/** Writes a journal's entries, and remembers of each what putting back needs to know. */
export class Entries {
  readonly #journal: Journal;
  readonly #all: Entry[] = [];
  /** For each service that has been acted on: whether it was down before. */
  readonly #wasDown = new Map<string, boolean>();
  readonly #users = new Map<string, Promise<string>>();

  constructor(journal: Journal) {
    this.#journal = journal;
  }

  numbersOf(handlers: readonly string[]): number[] {
    return this.#all.flatMap(({ number, handler }) =>
      handler !== undefined && handlers.includes(handler) ? number : [],
    );
  }

  /** Whether a command acts on a service that was down before the transaction. Ask after `add`. */
  isOnStoppedService(work: Work): boolean {
    return this.#wasDown.get(wayBackOf(work)?.subject ?? '') ?? false;
  }

  /** Gives the entry's number, or nothing if the command has no way back. */
  async add(call: Call, work: Work, outer: Settings): Promise<number | undefined> {
    const { handler } = call.scope;
    const way = this.#wayBack(work, handler !== undefined);
    if (!way) return undefined;
    const number = this.#all.length + 1;
    const areas = way.areas ?? [];
    const holds = this.#all.flatMap((earlier) => (overlap(earlier.areas, areas) ? earlier.number : [])).join(' ');
    const label = maskSecrets(labelOf(work)).trim().replace(/\s+/g, ' ').slice(0, MAX_LABEL);
    const settings = commandSettings(outer, work);
    // What a command reads, and which exit codes it may give, says nothing of its opposite.
    const own = (script: ShellCommand): Settings =>
      script === work
        ? settings
        : commandSettings({ ...settings, stdin: undefined, successExitCodes: undefined }, script);
    const stored = (script?: ShellCommand): string | undefined =>
      script && storedScript(script, way.keep ? {} : own(script));
    const user = await this.#otherUser(identityOf(way.undo ? own(way.undo) : settings));
    const files = { label, holds, undo: stored(way.undo), again: stored(way.again), user: way.keep ? undefined : user };
    await this.#journal.keep(number, files, way.keep && fromPlaceOf(user, settings, way.keep));
    this.#all.push({ number, handler, areas });
    if (way.subject && !this.#wasDown.has(way.subject)) this.#wasDown.set(way.subject, !way.again);
    return number;
  }

  #wayBack(work: Work, inHandler: boolean): WayBack | undefined {
    const way = wayBackOf(work);
    if (way) return way.subject && this.#wasDown.get(way.subject) ? { ...way, again: undefined } : way;
    // So that the host can run a handler again by itself.
    if (!inHandler || work.kind !== 'shell' || !mayChange(work)) return undefined;
    const { input, output } = work.options;
    return output || (input && !(input instanceof Uint8Array)) ? undefined : { again: work };
  }

  /** The name of a command's user, unless the journal is theirs. */
  async #otherUser(identity: Identity): Promise<string | undefined> {
    const { owner } = this.#journal;
    if (JSON.stringify(identity) === JSON.stringify(owner)) return undefined;
    const [user, keeper] = await Promise.all([this.#nameOf(identity), this.#nameOf(owner)]);
    if (user === keeper) return undefined;
    if (keeper === 'root') return user;
    throw new OperationError(`It runs as ${user}, whom ${keeper} cannot act for. Give the transaction \`sudo: true\`.`);
  }

  #nameOf(identity: Identity): Promise<string> {
    const key = JSON.stringify(identity);
    const name =
      this.#users.get(key) ?? outputOf(this.#journal.machine, identity, sh`id -un`).then((text) => text.trim());
    this.#users.set(key, name);
    return name;
  }
}
