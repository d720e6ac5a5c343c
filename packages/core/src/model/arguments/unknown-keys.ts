import { didYouMean } from '../../text/suggest.ts';

/** A warning for each key of an options object that nothing reads. Released programs may have such keys. */
export function unknownKeys(owner: string, given: object, known: readonly string[]): string[] {
  return Object.keys(given)
    .filter((key) => !known.includes(key))
    .map((key) => `${owner} has no option "${key}", so it is ignored.${didYouMean(key, known)}`);
}
