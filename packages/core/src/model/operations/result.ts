import type { SourceLocation } from '../../errors.ts';
import type { Change } from '../commands/command.ts';
import type { Host } from '../inventory/host.ts';

/** In a plan, `changed` means "would change". `unknown` occurs only in plans. */
export type OperationStatus = 'changed' | 'unchanged' | 'failed' | 'skipped' | 'unknown';

/** A call's result before its secrets are masked. */
export interface Outcome {
  readonly status: OperationStatus;
  readonly reason?: string;
  /** It was skipped by the user's choice: `--only`, `--skip`, `--start-at` or a prompt. */
  readonly leftOut?: boolean;
  readonly error?: Error;
  readonly ignored?: boolean;
  readonly provisional?: boolean;
  readonly unsettles?: number;
  readonly irreversible?: boolean;
  readonly rolledBack?: boolean;
  readonly stdout?: string;
  readonly stderr?: string;
  readonly exitCode?: number;
  readonly truncated?: boolean;
  readonly retries?: number;
  readonly commands?: readonly string[];
  readonly changes?: readonly Change[];
}

/** What one operation did, or would do, on one host. Its strings have their secrets masked. */
export interface OperationResult {
  readonly name: string;
  /** Such as `files.put`. */
  readonly operation: string;
  /** The enclosing tasks, outermost first. */
  readonly tasks: readonly string[];
  /** The handler that it is part of. */
  readonly handler?: string;
  /** The transaction that it is part of. */
  readonly transaction?: string;
  readonly delegatedTo?: string;
  readonly location?: SourceLocation;
  readonly status: OperationStatus;
  /** Why it is skipped, unknown or unchanged. */
  readonly reason?: string;
  readonly error?: string;
  /** It failed, and the host went on. */
  readonly ignored?: boolean;
  /** In a plan: an earlier pending command, whose effects cannot be foreseen, may change this. */
  readonly provisional?: boolean;
  /** In a plan: how many later results are provisional because of this one. */
  readonly unsettles?: number;
  /** It is in a transaction, and does something that cannot be undone. */
  readonly irreversible?: boolean;
  /** Its transaction failed, and what it had done was put back. */
  readonly rolledBack?: boolean;
  /** Only the last 1 MiB of each stream is kept. */
  readonly stdout: string;
  readonly stderr: string;
  readonly truncated?: boolean;
  readonly retries: number;
  readonly commands: readonly string[];
  readonly changes: readonly Change[];
}

/** One call in a deploy, across the hosts that made it. */
export interface Step {
  /** As the first host named it; each result has its own. */
  readonly name: string;
  readonly operation: string;
  readonly tasks: readonly string[];
  readonly handler?: string;
  readonly location?: SourceLocation;
  /** It is inside `rolling`. */
  readonly rolling: boolean;
  /** It was called inside `atRuntime`, so it is in no plan. */
  readonly nested: boolean;
  readonly hosts: readonly Host[];
  readonly planned: ReadonlyMap<Host, OperationResult>;
  /** Fills during Execute. A host that dropped out before its turn has no entry. */
  readonly results: ReadonlyMap<Host, OperationResult>;
}
