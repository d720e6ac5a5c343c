import type { Effect, Work } from '../commands/command.ts';
import type { HostRun } from './host-run.ts';

/** What the planned operations will have done to one host. */
export interface Outlook {
  readonly effects: Effect[];
  /** Something will have run. */
  pending: boolean;
  /** Some of it has effects that nobody declared. */
  opaque: boolean;
}

export function clearOutlook(): Outlook {
  return { effects: [], pending: false, opaque: false };
}

export function foresee(outlook: Outlook, { options }: Work): void {
  outlook.opaque ||= !options.effects || options.partialEffects === true;
  outlook.pending = true;
  for (const effect of options.effects ?? []) outlook.effects.push(effect);
}

/** How far one host's plan has got, and what it expects so far of that host and of its delegates. */
export class Forecast {
  /** The number of the host's operations whose plans are final. */
  planned = 0;
  /** An operation is expected to fail, so the rest will not run. */
  doomed = false;
  /** A plan made without regard to the earlier ones no longer holds. */
  disturbed = false;
  readonly #outlooks = new Map<HostRun, Outlook>();

  of(target: HostRun): Outlook {
    const outlook = this.#outlooks.get(target) ?? clearOutlook();
    this.#outlooks.set(target, outlook);
    return outlook;
  }
}
