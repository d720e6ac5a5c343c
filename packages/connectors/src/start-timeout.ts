import type { ConnectContext } from '@fig-deploy/core';

// Login scripts and PAM can be slow on a host that answers promptly.
const SHORTEST = 60;
// setTimeout fires at once for anything longer.
const LONGEST = 2_000_000;

/** The seconds that a program on a host has to give its first answer. */
export function startTimeout({ connectTimeout }: ConnectContext): number {
  return Math.min(Math.max(connectTimeout, SHORTEST), LONGEST);
}
