/** A promise's stand-in that tells when the user awaits it. */
export class WatchedPromise<T> implements Promise<T> {
  declare readonly [Symbol.toStringTag]: string;
  readonly #promise: Promise<T>;
  readonly #onAwait: () => void;

  static {
    // Not `extends`: a real subclass would be awaited without a call of `then`, and slows every other promise down.
    Object.setPrototypeOf(WatchedPromise.prototype, Promise.prototype);
  }

  constructor(promise: Promise<T>, onAwait: () => void) {
    this.#promise = promise;
    this.#onAwait = onAwait;
  }

  // biome-ignore lint/suspicious/noThenProperty: it stands in for a promise
  then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#onAwait();
    return this.#promise.then(onValue, onError);
  }

  catch<B = never>(onError?: ((error: unknown) => B | PromiseLike<B>) | null): Promise<T | B> {
    return this.then(undefined, onError);
  }

  finally(onEnd?: (() => void) | null): Promise<T> {
    return this.then().finally(onEnd);
  }
}

/** Only if the user awaits `promise` is its rejection theirs to catch. `done` never rejects. */
export function watched<T>(
  promise: Promise<T>,
  onUnobserved: (error: unknown) => void,
): { promise: Promise<T>; done: Promise<void> } {
  let observed = false;
  return {
    promise: new WatchedPromise(promise, () => {
      observed = true;
    }),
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
