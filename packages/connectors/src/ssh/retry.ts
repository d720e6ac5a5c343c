import { setTimeout as sleep } from 'node:timers/promises';
import type { RetryPolicy } from './destination.ts';
import { SshError } from './failure.ts';

// A server that sheds load is tried again whatever the policy says.
const EXTRA_RETRIES = { busy: 40, dropped: 5, unsupported: 0 };

/** Tries again, ever more slowly, after failures that time can mend. A refused key or password is not one. */
export async function dialWithRetries<T>(dial: () => Promise<T>, policy: RetryPolicy): Promise<T> {
  for (let retry = 0; ; retry++) {
    try {
      return await dial();
    } catch (error) {
      if (!(error instanceof SshError) || !error.transient) throw error;
      if (retry >= Math.max(policy.retries ?? 0, error.prospect ? EXTRA_RETRIES[error.prospect] : 0)) throw error;
    }
    const longest = Math.min(policy.minDelay * 2 ** retry, policy.maxDelay);
    // Jitter keeps hosts that were turned away together from coming back together.
    await sleep(1000 * Math.max(policy.minDelay, longest * (0.5 + Math.random() / 2)));
  }
}
