import { createHash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionError, OperationError, toError } from '../errors.ts';
import { becomesRoot } from '../handlers/state-folder.ts';
import { type Machine, machineOf, settingsOf } from '../machines/machine.ts';
import { mergeSettings, type Settings } from '../model/arguments/global.ts';
import { identityOf, LOGIN } from '../model/arguments/identity.ts';
import { labelOf, type Work } from '../model/commands/command.ts';
import { sh } from '../model/commands/shell.ts';
import { mayChange } from '../model/commands/way-back.ts';
import type { Identity } from '../model/connection/connection.ts';
import type { TransactionBlock } from '../model/deploy/transaction-block.ts';
import { type Call, isShown } from '../model/operations/call.ts';
import type { StepPlan } from '../plan/plan.ts';
import { maskSecrets } from '../text/secret.ts';
import { Entries } from './entries.ts';
import { Journal, NotOpenError } from './journal.ts';
import { Pulse } from './pulse.ts';
import { fromPlaceOf } from './stored-script.ts';

const LONGEST_PAUSE_MS = 15_000;

/** What a transaction has once it has begun to change its host. */
export interface Begun {
  readonly journal: Journal;
  readonly entries: Entries;
  readonly pulse: Pulse;
}

/** One host's transaction, from its first step to its end. Nothing is on the host before the first change. */
export class OpenTransaction {
  readonly block: TransactionBlock;
  readonly machine: Machine;
  /** Its planned steps. The last is its commit. */
  readonly steps: readonly StepPlan[];
  /** The handlers that have to run again if it is put back, in the order in which they ran. */
  readonly handlersRun = new Set<string>();
  begun?: Begun;

  constructor(block: TransactionBlock, steps: readonly StepPlan[]) {
    this.block = block;
    this.steps = steps;
    this.machine = machineOf(this.end.host);
  }

  get end(): Call {
    return (this.steps.at(-1) as StepPlan).call;
  }

  /** The timer runs during a check and during the confirmation. While the host is being changed, it waits. */
  setTimerRunning(running: boolean): void {
    if (this.begun) this.begun.pulse.renewing = !running;
  }

  async begin(): Promise<void> {
    if (this.begun) return;
    const { name, revertAfter } = this.block;
    const { owner, needsRoot } = this.#owner();
    const key = createHash('sha256').update(`${this.machine.host.name}\0${name}`).digest('hex').slice(0, 16);
    const rooms = this.steps.flatMap(({ call, waysBack = [] }) =>
      waysBack.map(({ room }) => (room ? fromPlaceOf(undefined, settingsOf(call), room) : sh`:`)),
    );
    const opening = { name: maskSecrets(name), key, token: randomUUID(), needsRoot, rooms, revertAfter };
    const journal = await Journal.open(this.machine, owner, { ...opening, isLogin: owner === LOGIN }).catch(
      this.#explain('could not begin, so it has changed nothing'),
    );
    this.begun = { journal, entries: new Entries(journal), pulse: new Pulse(journal) };
  }

  async keep(call: Call, work: Work, settings: Settings): Promise<(() => Promise<void>) | undefined> {
    const { handler } = call.scope;
    if (!this.begun) return undefined;
    const { journal, entries, pulse } = this.begun;
    await pulse.start();
    const explain = this.#explain(`could not keep the way back from \`${labelOf(work)}\`, so that was not done`);
    const here = call.target === call.host;
    const number = here ? await entries.add(call, work, settings).catch(explain) : undefined;
    if (number === undefined && here && mayChange(work)) await journal.requireOpen().catch(explain);
    // Running it again would start a service that the way back has stopped.
    if (handler !== undefined && mayChange(work) && !entries.isOnStoppedService(work)) this.handlersRun.add(handler);
    return number === undefined ? undefined : () => journal.drop(number);
  }

  async commit(): Promise<void> {
    if (!this.begun) return;
    const { journal, pulse } = this.begun;
    const { revertAfter } = this.block;
    if (revertAfter === undefined) await journal.commit().catch(this.#explain('could not be ended'));
    else await this.#confirm(journal, revertAfter);
    pulse.stop();
    await journal.close().catch((error: unknown) => {
      const text = `The transaction "${this.block.name}" is done, but its journal is still in ${journal.place.path}, for the next run to remove: ${toError(error).message}`;
      this.machine.run.warnOnce(text, this.machine.host);
    });
  }

  // A server that is reloading may refuse a connection for a moment.
  async #confirm(journal: Journal, seconds: number): Promise<void> {
    const { signal } = this.machine.run;
    const deadline = performance.now() + seconds * 1000;
    this.setTimerRunning(true);
    for (let pause = 1000; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        return await journal.commitOnNewConnection(Math.ceil((deadline - performance.now()) / 1000));
      } catch (error) {
        const again = !(error instanceof NotOpenError) && performance.now() + pause < deadline;
        if (again && (await sleep(pause, true, { signal }).catch(() => false))) continue;
        const message = `No new connection confirmed the transaction "${this.block.name}" within ${seconds} s: ${toError(error).message}`;
        throw new OperationError(message, { cause: error });
      }
    }
  }

  /** Root, if any step is root's; or else the one user that its steps run as. The login user may be root too. */
  #owner(): { owner: Identity; needsRoot: boolean } {
    const own = identityOf(mergeSettings(this.machine.defaults(this.end.scope.configured), this.block.given));
    const steps = this.steps.filter(({ call }) => isShown(call) && call.target === call.host && !call.scope.checks);
    const identitiesOf = (some: readonly StepPlan[]): Identity[] =>
      some.map(({ call }) => identityOf(settingsOf(call)));
    const root = [own, ...identitiesOf(steps)].find(becomesRoot);
    if (root) return { owner: root, needsRoot: false };
    const all = identitiesOf(steps.filter(({ status }) => status !== 'skipped'));
    const needsRoot = new Set(all.map((each) => (each.method === 'login' ? undefined : each.user))).size > 1;
    return { owner: needsRoot ? LOGIN : (all[0] ?? own), needsRoot };
  }

  #explain(what: string): (error: unknown) => never {
    return (error) => {
      if (error instanceof ConnectionError) throw error;
      const { name, revertAfter } = this.block;
      const by = revertAfter === undefined ? 'another run' : `its timer, after ${revertAfter} s, or by another run`;
      const why = error instanceof NotOpenError ? `it has been put back by ${by}.` : toError(error).message;
      throw new OperationError(`The transaction "${name}" ${what}: ${why}`, { cause: error });
    };
  }
}
