import { FactError } from '@fig-deploy/core';

const VERSION = 1;
const STATES = ['unfinished', 'built', 'good', 'failed', 'withdrawn'] as const;

/**
 * `unfinished`: it is being built or removed. `built`: it has never been live. `good`: it was live, and passed its check.
 * `failed`: its last try at going live was not completed. `withdrawn`: a rollback has left it.
 */
export type ReleaseState = (typeof STATES)[number];

export interface Release {
  /** The name of its folder in `releases/`. */
  readonly version: string;
  /** `unfinished` while it is built; `built`; `good` once it has been live; `failed`; or `withdrawn` by a rollback. */
  readonly state: ReleaseState;
}

export interface ReleaseRecord {
  /** In the order in which they were last built or made live. */
  readonly releases: readonly Release[];
  /** The release that is to go live. It is written before the transaction, and so outlasts one that is put back. */
  readonly trying?: string;
}

export function recordPath(path: string): string {
  return `${path}/.fig-releases`;
}

/** One name in a folder, which cannot be taken for an option or for one of our own files. */
export function isReleaseName(name: unknown): name is string {
  return typeof name === 'string' && /^[^.\-/\p{Cc}][^/\p{Cc}]{0,199}$/u.test(name);
}

export function parseRecord(path: string, text: string | null): ReleaseRecord {
  if (text === null) return { releases: [] };
  let record: { version?: unknown; releases?: unknown; trying?: unknown } | null = null;
  try {
    record = JSON.parse(text);
  } catch {
    // Reported below.
  }
  const { version, releases, trying } = record ?? {};
  const isRelease = (item: Partial<Release> | null): item is Release =>
    isReleaseName(item?.version) && STATES.some((state) => state === item.state);
  if (version === VERSION && Array.isArray(releases) && releases.every(isRelease)) {
    if (trying === undefined || isReleaseName(trying)) return { releases, trying };
  }
  throw new FactError(
    typeof version === 'number' && version !== VERSION
      ? `The record of releases, ${recordPath(path)}, is in format ${version}; this fig-deploy reads ${VERSION}. Upgrade fig-deploy.`
      : `The record of releases, ${recordPath(path)}, is damaged. Mend it, or remove it to start afresh from the live release.`,
  );
}

export function recordText({ releases, trying }: ReleaseRecord): string {
  return `${JSON.stringify({ version: VERSION, releases, trying }, null, 2)}\n`;
}

/** The releases, where a try that did not end with its release live counts as failed. */
export function settled({ releases, trying }: ReleaseRecord, live: string | null): Release[] {
  return releases.map((each) => (each.version === trying && trying !== live ? { ...each, state: 'failed' } : each));
}
