/** A promise's stand-in that knows whether the user awaited it. Only then is its rejection theirs to catch. */
export function watched<T>(
  promise: Promise<T>,
  onUnobserved: (error: unknown) => void,
): { promise: Promise<T>; done: Promise<void> } {
  let observed = false;
  const observe = (): Promise<T> => {
    observed = true;
    return promise;
  };
  return {
    promise: {
      // biome-ignore lint/suspicious/noThenProperty: it stands in for a promise
      then: (onValue, onError) => observe().then(onValue, onError),
      catch: (onError) => observe().catch(onError),
      finally: (onEnd) => observe().finally(onEnd),
      [Symbol.toStringTag]: 'Promise',
    },
    done: promise.then(
      () => {},
      async (error: unknown) => {
        // `await` asks for `then` a microtask after it is reached.
        await new Promise(setImmediate);
        if (!observed) onUnobserved(error);
      },
    ),
  };
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}
