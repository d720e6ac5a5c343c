import type { RunUnder, Transactor } from '../apply/context.ts';
import type { Progress } from '../apply/progress.ts';
import { toError } from '../errors.ts';
import { type HostHandlers, handlersOf } from '../handlers/host-handlers.ts';
import type { Settings } from '../model/arguments/global.ts';
import type { Work } from '../model/commands/command.ts';
import { mayChange, wayBackOf } from '../model/commands/way-back.ts';
import type { Host } from '../model/inventory/host.ts';
import { type Call, isShown } from '../model/operations/call.ts';
import type { RunPlan } from '../plan/plan.ts';
import { maskSecrets } from '../text/secret.ts';
import { OpenTransaction } from './open-transaction.ts';
import { type Ending, putBack } from './put-back.ts';

/** The transaction that is open on each host. */
export class Transactions implements Transactor {
  readonly #plan: RunPlan;
  readonly #progress: Progress;
  readonly #handlersOn: (host: Host) => HostHandlers;
  readonly #open = new Map<Host, OpenTransaction>();

  constructor(plan: RunPlan, progress: Progress, handlersOn: (host: Host) => HostHandlers) {
    this.#plan = plan;
    this.#progress = progress;
    this.#handlersOn = handlersOn;
  }

  beforeTurn(call: Call): void {
    const { transaction, checks = false } = call.scope;
    if (!transaction) return;
    if (!this.#open.has(call.host)) {
      const steps = [...this.#plan.stepsFrom(call)].filter((step) => step.call.scope.transaction === transaction);
      this.#open.set(call.host, new OpenTransaction(transaction, steps));
    }
    this.#of(call)?.setTimerRunning(checks);
  }

  hasBegun(call: Call): boolean {
    return this.#of(call)?.begun !== undefined;
  }

  async beforeWork(call: Call, works: readonly Work[]): Promise<void> {
    if (works.some((work) => mayChange(work) || wayBackOf(work))) await this.#of(call)?.begin();
  }

  async keep(call: Call, work: Work, settings: Settings): Promise<(() => Promise<void>) | undefined> {
    return this.#of(call)?.keep(call, work, settings);
  }

  async afterTurn(call: Call, under: RunUnder): Promise<void> {
    const open = this.#of(call);
    // A host that waits for the others has done nothing to lose time for.
    if (open?.machine.error) await this.#putBack(open, under);
    else open?.setTimerRunning(false);
  }

  async commit(call: Call): Promise<void> {
    const open = this.#of(call) as OpenTransaction;
    const unchecked = open.steps.some(({ call }) => call.scope.checks && this.#progress.outcomes.get(call)?.leftOut);
    await open.commit();
    this.#open.delete(call.host);
    if (unchecked && open.begun)
      call.scope.state.warn(`The transaction "${open.block.name}" was kept, though its check was left out.`, call.host);
    await this.#handlersOn(call.host).afterTransaction('committed');
  }

  async putBack(which: 'failed' | 'all', under: RunUnder): Promise<void> {
    const due = [...this.#open.values()].filter(({ machine }) => which === 'all' || machine.error);
    await due[0]?.machine.run.limit.map(due, (open) => this.#putBack(open, under));
  }

  #of({ host, scope }: Call): OpenTransaction | undefined {
    return scope.transaction && this.#open.get(host);
  }

  async #putBack(open: OpenTransaction, under: RunUnder): Promise<void> {
    const { machine, begun, block, end } = open;
    const { host, run } = machine;
    const handlers = this.#handlersOn(host);
    this.#open.delete(host);
    if (!begun) return;
    const changed = this.#changedCalls(open.steps.map(({ call }) => call));
    const lasting = changed.filter((call) => this.#progress.outcomes.get(call)?.irreversible);
    run.say('info', `Putting back the transaction "${block.name}"`, host);
    const ending = await putBack(open, begun, (name) => handlers.runAgain(name, under(end)));
    this.#record(open, ending, [...changed, ...this.#changedCalls([end])], lasting);
    if (ending.state === 'not put back') return;
    // What could not be undone still calls for its handlers.
    const notRun = lasting.flatMap(handlersOf).flatMap(({ name }) => (open.handlersRun.has(name) ? [] : name));
    await handlers
      .afterTransaction(ending.state, ending.state === 'put back' ? [...ending.stillDue, ...notRun] : [])
      .catch((error: unknown) => run.warnOnce(toError(error).message, host));
  }

  #changedCalls(calls: readonly Call[]): Call[] {
    const { outcomes, nested } = this.#progress;
    return calls.flatMap((call) => {
      const status = outcomes.get(call)?.status;
      const own = isShown(call) && (status === 'changed' || status === 'failed') ? [call] : [];
      return [...own, ...this.#changedCalls(nested.get(call) ?? [])];
    });
  }

  #record(
    { machine, block }: OpenTransaction,
    ending: Ending,
    changed: readonly Call[],
    lasting: readonly Call[],
  ): void {
    const { outcomes, nested, rollbacks } = this.#progress;
    const { host, run } = machine;
    if (ending.state === 'committed') {
      run.warnOnce(`The transaction "${block.name}" had been ended before the failure, so its changes stay.`, host);
      return;
    }
    const rolledBack = ending.state === 'put back';
    const lasts = (call: Call): boolean => lasting.includes(call) || (nested.get(call)?.some(lasts) ?? false);
    for (const call of rolledBack ? changed : []) {
      const outcome = outcomes.get(call);
      if (outcome && !lasts(call)) outcomes.set(call, { ...outcome, rolledBack });
    }
    const left = [...ending.problems, ...lasting.map(({ name }) => `"${name}" cannot be undone.`)].map(maskSecrets);
    rollbacks.set(host, { rolledBack, leftBehind: left.length > 0 ? left : undefined });
  }
}
