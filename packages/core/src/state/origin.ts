import { randomBytes } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import { basename } from 'node:path';
import type { Run } from '../machines/run.ts';
import { maskSecrets } from '../text/secret.ts';

/** What hosts are told about a run, in its lock and its record. */
export interface Origin {
  /** The same on all the hosts of one run. */
  readonly run: string;
  /** When it started, by the controller's clock. */
  readonly time: string;
  /** The account on the controller, and that machine's name. */
  readonly user: string;
  readonly from: string;
  readonly deploy: string;
}

const LONGEST = 80;

export function originOf(run: Run, started: Date): Origin {
  return run.shared('engine.origin', () => ({
    run: randomBytes(8).toString('hex'),
    time: started.toISOString(),
    user: storable(userName(), LONGEST),
    from: storable(hostname(), LONGEST),
    deploy: storable(run.options.label ?? basename(process.argv[1] ?? 'node'), LONGEST),
  }));
}

/** Masks before it cuts, or the start of a secret would stay. */
export function storable(text: string, longest: number): string {
  const masked = maskSecrets(text).replace(/\p{Cc}/gu, ' ');
  return masked.length > longest ? `${masked.slice(0, longest - 3)}...` : masked;
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no account.
    return process.env.USER ?? `uid ${process.getuid?.()}`;
  }
}
