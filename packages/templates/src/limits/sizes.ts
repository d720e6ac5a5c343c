/** For one render. Far above real use, and low enough that a mistake is refused within seconds. */
export const LIMITS = {
  /** Of all loops together. */
  passes: 10_000_000,
  items: 10_000_000,
  characters: 32_000_000,
  digits: 10_000,
  seconds: 20,
  memoryMiB: 1024,
};

/** A render has passed one of its limits. */
export class LimitError extends Error {
  /** Whether it took seconds to find out. */
  readonly costly: boolean;

  constructor(limit: keyof typeof LIMITS) {
    super(describeLimit(limit));
    this.costly = ['passes', 'seconds', 'memoryMiB'].includes(limit);
  }
}

const WHAT: Record<keyof typeof LIMITS, [subject: string, unit: string]> = {
  passes: ['The loops make', 'passes'],
  items: ['A list or range has', 'items'],
  characters: ['The text has', 'characters'],
  digits: ['A number has', 'digits'],
  seconds: ['The template works for', 'seconds'],
  memoryMiB: ['The template takes', 'MiB of memory'],
};

export function describeLimit(limit: keyof typeof LIMITS): string {
  const [subject, unit] = WHAT[limit];
  return `${subject} more than the limit of ${LIMITS[limit].toLocaleString('en-US')} ${unit}.`;
}

export function exceed(limit: keyof typeof LIMITS): never {
  throw new LimitError(limit);
}

/** Gives `size` back if it is within the limit. Where the size can be known, ask before making the thing. */
export function within(limit: keyof typeof LIMITS, size: number): number {
  return size > LIMITS[limit] ? exceed(limit) : size;
}

export function limitedText(text: string): string {
  within('characters', text.length);
  return text;
}
