import type { SourceLocation } from '../../errors.ts';
import type { OperationResult, OperationStatus } from '../operations/result.ts';
import type { Stop } from './events.ts';

/** The reasons given for an operation that never had its turn. */
export const NOT_RUN: Readonly<Record<'failed' | 'stopped', string>> = {
  failed: 'the host had failed',
  stopped: 'the run stopped first',
};

/** `ignored` counts failures that the host survived; they are not in `failed`. */
export type Counts = Readonly<Record<OperationStatus | 'ignored' | 'total', number>>;

export interface HostReport {
  readonly name: string;
  /** `skipped`: the run stopped before this host was done. */
  readonly status: 'ok' | 'failed' | 'unreachable' | 'skipped';
  readonly error?: string;
  readonly location?: SourceLocation;
  /** Why it is skipped, or why it stopped early without failing. */
  readonly reason?: string;
  /** Present if a transaction had begun to change it and did not end well: whether that was put back. */
  readonly rolledBack?: boolean;
  /** What such a transaction has left on it, in sentences. */
  readonly leftBehind?: readonly string[];
  /** Round trips to the host's shells. */
  readonly requests: number;
  readonly counts: Counts;
  readonly operations: readonly OperationResult[];
}

export interface Report {
  readonly dry: boolean;
  /** No host failed and the run was not stopped. */
  readonly ok: boolean;
  readonly stop?: Stop;
  /** The hosts in the limit. */
  readonly hosts: readonly HostReport[];
}
