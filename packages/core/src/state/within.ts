/** Waits for `work`, but no longer than `seconds`; then gives `undefined`, and leaves it running. */
export function within<T>(seconds: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, seconds * 1000, undefined);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
