import { setTimeout as sleep } from 'node:timers/promises';
import { arg, OperationError } from '@fig-deploy/core';

export const positiveSeconds = arg.seconds().check((seconds) => seconds > 0, 'must be more than 0');

export interface Patience {
  readonly seconds: number;
  readonly interval: number;
  readonly signal: AbortSignal;
}

/** Tries until there is no obstacle, and gives the last one if the time runs out first. A try that hangs is left behind. */
export async function poll(
  { seconds, interval, signal }: Patience,
  findObstacle: () => Promise<string | undefined>,
): Promise<string | undefined> {
  const deadline = performance.now() + seconds * 1000;
  const left = (): number => Math.max(0, deadline - performance.now()) / 1000;
  let obstacle: string | undefined = 'no answer';
  for (;;) {
    // The last try, too, gets time for an answer.
    obstacle = await within(Math.max(left(), 5), signal, findObstacle(), obstacle);
    if (obstacle === undefined || left() === 0) return obstacle;
    await pause(Math.min(interval, left()), signal);
  }
}

/** What `work` gives, or `otherwise` after some seconds. */
export async function within<T>(seconds: number, signal: AbortSignal, work: Promise<T>, otherwise: T): Promise<T> {
  const done = new AbortController();
  try {
    return await Promise.race([work, pause(seconds, AbortSignal.any([signal, done.signal])).then(() => otherwise)]);
  } finally {
    done.abort();
  }
}

export async function pause(seconds: number, signal: AbortSignal): Promise<void> {
  try {
    await sleep(Math.min(seconds * 1000, 2 ** 31 - 1), undefined, { signal });
  } catch {
    throw new OperationError('The run was interrupted while this was waiting.');
  }
}
