import { setTimeout as sleep } from 'node:timers/promises';
import { OperationError } from '../../errors.ts';
import { forEachMachine } from '../../machines/each-machine.ts';
import type { Machine } from '../../machines/machine.ts';
import type { Run } from '../../machines/run.ts';
import type { Origin } from '../origin.ts';
import { HostLock } from './host-lock.ts';
import { keeperScript } from './script.ts';

const POLL_MS = 500;

type Locks = Map<Machine, HostLock>;

/**
 * Locks every active host, adding each to `locks`, or else stops the run. It holds no lock while it waits for another,
 * so runs cannot deadlock, whatever the order and the names of their hosts.
 */
export async function lockHosts(run: Run, origin: Origin, locks: Locks): Promise<void> {
  for (const [slot, machine] of run.machines.entries())
    if (machine.active) locks.set(machine, new HostLock(machine, keeperScript(origin, slot)));
  const seconds = run.state.config.LOCK_TIMEOUT;
  const deadline = performance.now() + seconds * 1000;
  const all = [...locks.keys()];

  async function onEach(machines: Machine[], order: 'take' | 'look' | 'drop'): Promise<Map<Machine, string>> {
    const holders = new Map<Machine, string>();
    await forEachMachine(run, machines, Number.POSITIVE_INFINITY, async (machine) => {
      const holder = await locks.get(machine)?.[order]();
      if (holder) holders.set(machine, holder);
    });
    return holders;
  }

  while (!run.stop) {
    const began = performance.now();
    let busy = await onEach(all, 'take');
    if (busy.size === 0) return;
    await onEach(all, 'drop');
    // Two runs that met come back at different times, further apart than an attempt takes.
    let spread = Math.max(POLL_MS, 4 * (performance.now() - began));
    for (; busy.size > 0 && !run.stop; spread = POLL_MS) {
      const left = deadline - performance.now();
      if (left <= 0) return giveUp(run, busy, seconds);
      for (const [{ host }, holder] of busy) run.warnOnce(`Locked by ${holder}. Waiting up to ${seconds} s.`, host);
      const pause = Math.min(left, POLL_MS / 2 + Math.random() * spread);
      await sleep(pause, undefined, { signal: run.signal }).catch(() => {});
      busy = await onEach([...busy.keys()], 'look');
    }
  }
}

function giveUp(run: Run, busy: ReadonlyMap<Machine, string>, seconds: number): void {
  run.halt({ cause: 'failures', message: `Another run still held its lock after LOCK_TIMEOUT (${seconds} s)` });
  for (const [machine, holder] of busy) run.fail(machine, new OperationError(`Locked by ${holder}.`));
}
