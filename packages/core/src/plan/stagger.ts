import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Machine } from '../machines/machine.ts';

const LONGEST_LEAD_MS = 100;

/**
 * Begins hosts' plans one after another, each once the request of the one before has left. The hosts then work while the
 * controller does, and few plans wait in memory. The first host gets a lead, since it loads what all of them will need.
 */
export class Stagger {
  #free?: Promise<unknown>;

  begin<T>({ facts }: Machine, plan: () => Promise<T>): Promise<T> {
    const before = this.#free;
    if (before) {
      this.#free = before.then(() => setImmediate());
      return before.then(plan);
    }
    const sent = facts.gate.nextOpening();
    const planned = plan();
    this.#free = Promise.race([sent, planned.catch(() => {}), sleep(LONGEST_LEAD_MS, undefined, { ref: false })]).then(
      () => setImmediate(),
    );
    return planned;
  }
}
