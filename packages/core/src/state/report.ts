import type { Engine } from '../engine/engine.ts';
import type { HostRun } from '../engine/host-run.ts';
import type { SourceLocation } from '../errors.ts';
import { FigDeployError } from '../errors.ts';
import { isShown, type OperationRun, resultOf } from '../operations/operation-run.ts';
import type { OperationResult, OperationStatus } from '../operations/result.ts';
import { maskSecrets } from '../text/secret.ts';
import type { Stop } from './events.ts';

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

export function reportOf(engine: Engine): Report {
  const hosts = engine.hosts.map(hostReport);
  const ok = !engine.stop && hosts.every(({ status }) => status === 'ok');
  return { dry: engine.state.dry, ok, stop: engine.stop, hosts };
}

export function resultsOf(host: HostRun, which: 'planned' | 'outcome'): OperationResult[] {
  const reason = host.error ? 'the host had failed' : 'the run stopped first';
  const ended = host.error ?? host.engine.stop;
  const collect = (run: OperationRun): OperationResult[] => {
    const outcome = run[which] ?? (ended ? { status: 'skipped' as const, reason } : undefined);
    const own = outcome && (isShown(run) || outcome.status === 'failed') ? [resultOf(run, outcome)] : [];
    return which === 'outcome' && run.nested ? [...own, ...run.nested.flatMap(collect)] : own;
  };
  return host.runs.flatMap(collect);
}

export function countResults(results: readonly OperationResult[]): Counts {
  const counts = { changed: 0, unchanged: 0, failed: 0, ignored: 0, skipped: 0, unknown: 0, total: results.length };
  for (const { status, ignored } of results) counts[ignored ? 'ignored' : status]++;
  return counts;
}

function hostReport(host: HostRun): HostReport {
  const { error, engine } = host;
  const operations = resultsOf(host, engine.state.dry ? 'planned' : 'outcome');
  const finished = engine.state.dry ? engine.planned : engine.executed && host.runs.every((run) => run.outcome);
  const cutShort = engine.stop && !finished ? engine.stop.message : undefined;
  const failure = host.reached ? 'failed' : 'unreachable';
  const reason = error ? undefined : (cutShort ?? host.stopReason);
  return {
    name: host.host.name,
    status: error ? failure : cutShort ? 'skipped' : 'ok',
    error: error && maskSecrets(error.message),
    location: error instanceof FigDeployError ? error.location : undefined,
    reason: reason && maskSecrets(reason),
    requests: host.connection?.requests ?? 0,
    counts: countResults(operations),
    operations,
  };
}
