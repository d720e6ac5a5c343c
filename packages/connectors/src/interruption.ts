import { type ConnectContext, ConnectionError } from '@fig-deploy/core';

/** Aborted when the run is stopped, as by Ctrl-C or SIGTERM. */
function stopSignal(context: ConnectContext & { readonly signal?: AbortSignal }): AbortSignal | undefined {
  return context.signal;
}

export function stoppedError(): ConnectionError {
  return new ConnectionError('The run was stopped before the host had answered.');
}

/** Calls `listener` if the run is stopped from here on, until the returned function is called. */
export function onStop(context: ConnectContext, listener: () => void): () => void {
  const signal = stopSignal(context);
  signal?.addEventListener('abort', listener, { once: true });
  return () => signal?.removeEventListener('abort', listener);
}

/** Gives up on `work` when the run is stopped. What it gives after that goes to `discard`. */
export function unlessStopped<T>(context: ConnectContext, work: Promise<T>, discard: (late: T) => unknown): Promise<T> {
  return new Promise((resolve, reject) => {
    const forget = onStop(context, () => {
      reject(stoppedError());
      work.then(discard).catch(() => {});
    });
    work.then(resolve, reject).finally(forget);
  });
}
