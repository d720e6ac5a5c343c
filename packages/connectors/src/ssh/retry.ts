import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectContext } from '@fig-deploy/core';
import { onInterrupt } from '../interruption.ts';
import type { RetryPolicy } from './destination.ts';
import { SshError } from './failure.ts';

// A server that sheds load is tried again whatever the policy says.
const EXTRA_RETRIES = { busy: 40, dropped: 5, unsupported: 0 };

// After about ten seconds, with the default delays.
const QUIET_RETRIES = 8;

/** Tries again, ever more slowly, after failures that time can mend. A refused key or password is not one. */
export async function dialWithRetries<T>(
  dial: () => Promise<T>,
  policy: RetryPolicy,
  context: ConnectContext,
): Promise<T> {
  const stopped = new AbortController();
  const stopListening = onInterrupt(context, () => stopped.abort());
  let busy: SshError | undefined;
  try {
    for (let retry = 0; ; retry++) {
      try {
        return await dial();
      } catch (error) {
        if (!(error instanceof SshError) || !error.transient) throw error;
        if (error.prospect === 'busy') busy = error;
        // A reset can overtake the server's words, so one that has been busy is taken to be busy still.
        const failure = (error.prospect && busy) || error;
        const allowed = Math.max(policy.retries ?? 0, failure.prospect ? EXTRA_RETRIES[failure.prospect] : 0);
        if (retry >= allowed) throw failure;
        if (retry === QUIET_RETRIES && busy) context.warn(`${busy.message} Still trying.`);
        await sleep(delayMs(policy, retry), undefined, { signal: stopped.signal }).catch(() => Promise.reject(failure));
      }
    }
  } finally {
    stopListening();
  }
}

function delayMs({ minDelay, maxDelay }: RetryPolicy, retry: number): number {
  const longest = Math.min(minDelay * 2 ** retry, maxDelay);
  // Jitter keeps hosts that were turned away together from coming back together.
  return 1000 * Math.max(minDelay, longest * (0.5 + Math.random() / 2));
}
