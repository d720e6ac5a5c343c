import { type ConnectContext, ConnectionError } from '@fig-deploy/core';

export function interruptedError(): ConnectionError {
  return new ConnectionError('The run was interrupted before the host had answered.');
}

/** Calls `listener` if the run is interrupted from here on, until the returned function is called. */
export function onInterrupt({ signal }: ConnectContext, listener: () => void): () => void {
  signal?.addEventListener('abort', listener, { once: true });
  return () => signal?.removeEventListener('abort', listener);
}

/** Gives up on `work` when the run is interrupted. What it gives after that goes to `discard`. */
export function unlessInterrupted<T>(
  context: ConnectContext,
  work: Promise<T>,
  discard: (late: T) => unknown,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const forget = onInterrupt(context, () => {
      reject(interruptedError());
      work.then(discard).catch(() => {});
    });
    work.then(resolve, reject).finally(forget);
  });
}
