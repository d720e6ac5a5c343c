import { machineOf } from '../machines/machine.ts';
import { StalePlanError, type Verdict } from '../machines/send-commands.ts';
import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import type { RunPlan, StepPlan } from '../plan/plan.ts';
import { type Shortcut, Stretch, stretchFrom } from './stretch.ts';

const MOST_SETBACKS = 3;
// Ctrl-C cannot stop a request that has been sent.
const MOST_RIDERS = 100;

/** A step's way through a stretch. */
export interface Passage extends Shortcut {
  /** Later steps whose commits go in the same request. */
  readonly riders?: readonly Shortcut[];
  /** How its commit ended, where that rode with an earlier step's. */
  readonly verdict?: Verdict;
}

/** Whether a later step may be committed before its turn. */
export type MayRide = (rider: Shortcut) => Promise<boolean>;

/** The stretch that is open on each host. Its methods are called in the host's turn at `Machine.changing`. */
export class Stretches {
  readonly #plan: RunPlan;
  readonly #open = new Map<Host, Stretch>();
  readonly #ridden = new Map<Call, Passage>();
  /** Where a stretch has been wasted, the next is shorter, or there is none. */
  readonly #setbacks = new Map<Host, { count: number; slow: boolean }>();

  constructor(plan: RunPlan) {
    this.#plan = plan;
  }

  /** The steps of the stretch that would start at this call. */
  from(call: Call): readonly StepPlan[] {
    const { count = 0, slow = false } = this.#setbacks.get(call.target) ?? {};
    return count < MOST_SETBACKS ? stretchFrom(this.#plan, call, !slow) : [];
  }

  /** Whether the call has been done ahead of its turn, and so has to be reported whatever has happened since. */
  hasRidden(call: Call): boolean {
    return this.#ridden.has(call);
  }

  /** Opens a stretch if one starts here. Without a passage, nothing is left staged on the call's target. */
  async passageFor(call: Call, mayRide?: MayRide): Promise<Passage | undefined> {
    const ridden = this.#ridden.get(call);
    if (this.#ridden.delete(call)) return ridden;
    const shortcut = (await this.#shortcutFor(call)) ?? ((await this.#start(call)) && (await this.#shortcutFor(call)));
    const stretch = this.#open.get(call.target);
    if (!shortcut || !stretch) return undefined;
    stretch.count(shortcut);
    const riders: Shortcut[] = [];
    for (const step of mayRide && shortcut.commit ? this.#plan.stepsFrom(call) : []) {
      if (step.call === call) continue;
      const rider =
        riders.length < MOST_RIDERS && isOrdinary(step.call, call) && (await stretch.shortcutFor(step.call));
      if (typeof rider !== 'object' || !(await mayRide?.(rider))) break;
      stretch.count(rider);
      riders.push(rider);
    }
    return { ...shortcut, riders };
  }

  /** A passage's own commit has succeeded. `verdicts` are those of its riders' commits, as far as they started. */
  async passed({ call: { target }, last, riders }: Passage, verdicts: readonly Verdict[]): Promise<void> {
    if (!riders) return;
    this.#open.get(target)?.resume();
    const waiting = verdicts.toReversed();
    for (const rider of riders) {
      const verdict = rider.commit && waiting.pop();
      const refused = rider.commit && (!verdict || verdict.error instanceof StalePlanError);
      if (!refused) this.#ridden.set(rider.call, { ...rider, verdict });
      if (refused || verdict?.error) return this.abandon(target);
    }
    if (last || riders.at(-1)?.last) this.#open.delete(target);
  }

  async abandon(host: Host, slow = false): Promise<void> {
    const stretch = this.#open.get(host);
    if (!stretch) return;
    this.#open.delete(host);
    this.#setBack(host, slow);
    await stretch.discard();
  }

  /** After a failure, a stop or a skipped step. */
  async abandonAll(): Promise<void> {
    await Promise.all([...this.#open.keys()].map((host) => machineOf(host).changing(() => this.abandon(host))));
  }

  async #shortcutFor(call: Call): Promise<Shortcut | undefined> {
    const found = await this.#open.get(call.target)?.shortcutFor(call);
    if (typeof found === 'object') return found;
    await this.abandon(call.target, found === 'too old');
    return undefined;
  }

  async #start(call: Call): Promise<boolean> {
    const steps = this.from(call);
    if (steps.length === 0) return false;
    const stretch = await Stretch.open(steps);
    if (stretch) this.#open.set(call.target, stretch);
    else this.#setBack(call.target, false);
    return stretch !== undefined;
  }

  #setBack(host: Host, slow: boolean): void {
    const before = this.#setbacks.get(host);
    this.#setbacks.set(host, { count: (before?.count ?? 0) + 1, slow: slow || (before?.slow ?? false) });
  }
}

/** Nothing of the user's decides on the rider or comes between the two, and it has no handler to note first. */
function isOrdinary(rider: Call, driver: Call): boolean {
  const isQuiet = ({ given }: Call): boolean => !(given.onSuccess ?? given.onError ?? given.retryUntil);
  const { work, given } = rider;
  const noted = given.notify?.every((handler) => driver.given.notify?.includes(handler)) ?? true;
  const decided = !given.if && !given.runOnce;
  return (
    work.kind === 'operation' &&
    work.definition.stages === true &&
    decided &&
    noted &&
    isQuiet(rider) &&
    isQuiet(driver)
  );
}
