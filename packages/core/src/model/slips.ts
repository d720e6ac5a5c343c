import { relative } from 'node:path';
import type { SourceLocation } from '../errors.ts';
import type { State } from './run/state.ts';

// A slip is a mistake that TypeScript would catch. Nothing type-checks a deploy, so each is looked for at run time.

export interface Slip {
  readonly text: string;
  readonly location?: SourceLocation;
}

/** Things that are slips unless something follows: a promise until it is awaited, a method until it is called. */
export class Slips {
  #open?: Set<Slip>;

  /** Gives the function that clears the suspicion. */
  suspect(slip: Slip): () => void {
    this.#open ??= new Set();
    this.#open.add(slip);
    return () => this.#open?.delete(slip);
  }

  /** Warns of those that still stand. `fallback` places the ones that have no line of their own. */
  report(state: State, fallback?: () => SourceLocation | undefined): void {
    for (const { text, location } of this.#open ?? []) warnOfSlip(state, { text, location: location ?? fallback?.() });
    this.#open = undefined;
  }
}

export function warnOfSlip(state: State, slip: Slip): void {
  state.warn(placed(slip));
}

/** `deploy.ts:14  what is wrong`. */
export function placed({ text, location }: Slip): string {
  if (!location) return text;
  const near = relative('.', location.file);
  return `${near.startsWith('../') ? location.file : near}:${location.line}  ${text}`;
}

/** Names a value that should have been `true` or `false`. */
export function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
