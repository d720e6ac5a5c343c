import { becomesRoot, isRootJournal, readUnfinished } from '../handlers/state-folder.ts';
import { type Machine, settingsOf } from '../machines/machine.ts';
import type { Settings } from '../model/arguments/global.ts';
import { identityOf, LOGIN } from '../model/arguments/identity.ts';
import type { Identity } from '../model/connection/connection.ts';
import type { Call } from '../model/operations/call.ts';
import type { Recording } from '../record/recording.ts';

/** A journal that is on a host as a run begins. */
export interface Sighting {
  readonly path: string;
  /** Who it belongs to, if that is the one who saw it. */
  readonly owner?: Identity;
}

/** Looks for one host's journals, in the command that reads its handlers' notes. */
export class Sightings {
  readonly #machine: Machine;
  #found?: Sighting[];

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  async look(calls: readonly Call[], settingsForNotes: () => Settings): Promise<void> {
    if (this.#found) return;
    const found: Sighting[] = [];
    this.#found = found;
    const lookAs = async (settings: Settings): Promise<void> => {
      // Whatever keeps this from being read fails the first operation too, with a better message.
      const { journals = [] } = (await readUnfinished(this.#machine, settings).catch(() => undefined)) ?? {};
      const identity = identityOf(settings);
      // A home folder may lead anywhere, so root takes nothing in one for its own.
      const trusts = (path: string): boolean => !becomesRoot(identity) || isRootJournal(path);
      for (const { path, own } of journals) found.push({ path, owner: own && trusts(path) ? identity : undefined });
    };
    await Promise.all([settingsForNotes(), ...otherUsers(calls)].map(lookAs));
  }

  /** Puts a step first for each transaction that an earlier run has left open. */
  async withRecovery(recording: Recording): Promise<Recording> {
    if (!this.#found?.length) return recording;
    const { recoveryCalls } = await import('./recovery.ts');
    return {
      ...recording,
      calls: [...(await recoveryCalls(this.#machine, this.#found, recording)), ...recording.calls],
    };
  }
}

/** Those, besides root and the login user, who could have kept the journal of one of these transactions. */
function otherUsers(calls: readonly Call[]): Settings[] {
  const byIdentity = new Map<string, Settings>();
  for (const call of calls) {
    if (!call.scope.transaction || call.target !== call.host) continue;
    const settings = settingsOf(call);
    const identity = identityOf(settings);
    if (identity !== LOGIN && !becomesRoot(identity))
      byIdentity.set(JSON.stringify(identity), { ...settings, chdir: undefined });
  }
  return [...byIdentity.values()];
}
