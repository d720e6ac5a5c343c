import type { Report } from '@fig-deploy/core';

export const EXIT = { success: 0, failure: 1, usage: 2, drift: 3, interrupted: 130 } as const;

export function exitCodeOf({ ok, stop, hosts }: Report, check: boolean): number {
  if (stop?.cause === 'interrupted' || stop?.cause === 'declined') return EXIT.interrupted;
  if (!ok) return EXIT.failure;
  return check && hosts.some(({ counts }) => counts.changed > 0) ? EXIT.drift : EXIT.success;
}
