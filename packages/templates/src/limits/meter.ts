import { getHeapStatistics } from 'node:v8';
import { type Context, createContext, Script } from 'node:vm';
import { exceed, LIMITS, within } from './sizes.ts';

const LOOK_EVERY_MS = 20;
const TICKS_A_CHECKPOINT = 64;
const MIB = 1024 * 1024;

/** What one render has used. A render never waits, so nothing else can stop it, not even Ctrl-C. */
class Meter {
  passes = 0;
  /** Milliseconds that do not count, such as those in the user's own functions. */
  excused = 0;
  watched = false;
  readonly #start = Date.now();
  #lastLook = this.#start;
  #before: { cpu: NodeJS.CpuUsage; heap: number } | undefined;
  #spent = 0;

  get millisecondsLeft(): number {
    return Math.max(1, Math.ceil(LIMITS.seconds * 1000 - this.#spent));
  }

  look(): void {
    const now = Date.now();
    if (now - this.#lastLook < LOOK_EVERY_MS) return;
    this.#lastLook = now;
    const { used_heap_size: heap, heap_size_limit: most } = getHeapStatistics();
    this.#before ??= { cpu: process.cpuUsage(), heap };
    // Processor time, so that a busy machine refuses no more than an idle one.
    const { user, system } = process.cpuUsage(this.#before.cpu);
    this.#spent = Math.min((user + system) / 1000, now - this.#start - this.excused);
    within('seconds', this.#spent / 1000);
    const taken = heap - this.#before.heap;
    if (taken > Math.min(LIMITS.memoryMiB * MIB, most / 2)) exceed('memoryMiB');
  }
}

let meter: Meter | undefined;
let ticks = 0;
let watchdog: { script: Script; context: Context } | undefined;

/** Runs a render. One that starts inside another, as an inventory's variables do, has limits of its own. */
export function metered<T>(render: () => T): T {
  return excused(() => {
    const outer = meter;
    meter = new Meter();
    try {
      return render();
    } finally {
      meter = outer;
    }
  });
}

/** Runs the user's own code, which may be slow for good reason. */
export function excused<T>(run: () => T): T {
  if (!meter) return run();
  const [current, before, start] = [meter, meter.excused, Date.now()];
  try {
    return run();
  } finally {
    current.excused = before + Date.now() - start;
  }
}

/** Ends a render that is out of time or memory. Whatever can repeat without bound passes here, or through `tick`. */
export function checkpoint(): void {
  meter?.look();
}

/** For steps that take less time than reading the clock. */
export function tick(): void {
  if (++ticks % TICKS_A_CHECKPOINT === 0) checkpoint();
}

export function countPass(): void {
  if (meter) within('passes', ++meter.passes);
  tick();
}

/** Runs work that passes no checkpoint, such as a regular expression. It costs a thread, so `risky` says whether to. */
export function watched<T>(risky: boolean, work: () => T): T {
  const current = meter;
  if (!risky || !current || current.watched) return work();
  watchdog ??= { script: new Script('work()'), context: createContext() };
  // The thread's own cost is not the template's doing.
  let end: number | undefined;
  const start = Date.now();
  watchdog.context.work = (): T => {
    current.excused += Date.now() - start;
    const result = work();
    end = Date.now();
    return result;
  };
  current.watched = true;
  try {
    return watchdog.script.runInContext(watchdog.context, { timeout: current.millisecondsLeft, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') exceed('seconds');
    throw error;
  } finally {
    current.watched = false;
    if (end !== undefined) current.excused += Date.now() - end;
    watchdog.context.work = undefined;
  }
}

/** Long enough that work which grows with the square of the length can be felt. */
export function isLong(text: string | undefined): boolean {
  return text !== undefined && text.length > 2000;
}
