import type { ReportSource } from '../../apply/report.ts';
import { toError } from '../../errors.ts';
import { type Machine, machineOf } from '../../machines/machine.ts';
import { LOGIN } from '../../model/arguments/identity.ts';
import type { Connection } from '../../model/connection/connection.ts';
import type { Call } from '../../model/operations/call.ts';
import type { Outcome } from '../../model/operations/result.ts';
import type { Section } from '../../record/record.ts';
import { originOf, storable } from '../origin.ts';
import { within } from '../within.ts';
import { type HistoryRecord, recordOf } from './record.ts';
import { type Revision, revisionOf } from './revision.ts';
import { writeRecord } from './store.ts';

// A host that has gone silent must not hold up the end of the run for long.
const PATIENCE_SECONDS = 5;

interface Source extends ReportSource {
  readonly started: Date;
  readonly sections: readonly Section[];
  readonly hasDeploy: boolean;
}

/** Leaves a record on each host that a run has changed or failed on. Nothing that goes wrong here fails the run. */
export class Chronicler {
  readonly #source: Source;
  readonly #expected = new Set<Machine>();
  #revision?: Promise<Revision | undefined>;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Before a change: starts what the record will need, so that the end of the run waits for one round trip alone. */
  expect(machine: Machine): void {
    if (this.#expected.has(machine) || !this.#keepsHistory(machine)) return;
    this.#expected.add(machine);
    machine.connection?.prepare(LOGIN);
    void this.#findRevision();
  }

  async write(): Promise<void> {
    const { run, progress } = this.#source;
    const done = new Map(run.allMachines.map((machine) => [machine, [] as [Call, Outcome][]]));
    for (const [call, outcome] of progress.outcomes) {
      if (outcome.status === 'failed' || (outcome.status === 'changed' && call.work.kind === 'operation'))
        done.get(machineOf(call.target))?.push([call, outcome]);
    }
    await run.limit.map([...done], async ([machine, outcomes], slot) => {
      if ((outcomes.length === 0 && !machine.error) || !this.#keepsHistory(machine)) return;
      const problem = await this.#writeTo(machine, outcomes, slot).catch((error) => toError(error).message);
      if (problem !== undefined) run.warnOnce(`This run is not in the host's history: ${problem}`, machine.host);
    });
  }

  async #writeTo(machine: Machine, outcomes: [Call, Outcome][], slot: number): Promise<string | undefined> {
    const { run, started } = this.#source;
    const heading = {
      ...originOf(run, started),
      ...(await this.#findRevision()),
      host: storable(machine.host.name, 200),
      seconds: Math.round((Date.now() - started.getTime()) / 100) / 10,
      status: this.#statusOf(machine),
    };
    const written = writeRecord(machine.connection as Connection, recordOf(heading, outcomes), slot).then(() => true);
    return (await within(PATIENCE_SECONDS, written)) ? undefined : `it gave no answer within ${PATIENCE_SECONDS} s.`;
  }

  #keepsHistory({ connection }: Machine): boolean {
    const { state } = this.#source.run;
    return state.config.HISTORY && !state.dry && connection !== undefined && !connection.image;
  }

  #statusOf({ host, error }: Machine): HistoryRecord['status'] {
    const { run, recordings, progress } = this.#source;
    if (error) return 'failed';
    if (!run.stop || recordings.get(host)?.calls.every((call) => progress.outcomes.has(call))) return 'ok';
    return run.stop.cause === 'interrupted' ? 'interrupted' : 'stopped';
  }

  // A single operation from the command line has nothing to do with the repository that it is run in.
  async #findRevision(): Promise<Revision | undefined> {
    const { sections, hasDeploy } = this.#source;
    if (hasDeploy && sections[0]) this.#revision ??= revisionOf(sections[0].directory);
    return this.#revision;
  }
}
