import { FigDeployError } from '../errors.ts';
import type { Machine } from '../machines/machine.ts';
import type { Run } from '../machines/run.ts';
import type { Host } from '../model/inventory/host.ts';
import { type Call, isShown } from '../model/operations/call.ts';
import { resultOf } from '../model/operations/describe.ts';
import type { OperationResult } from '../model/operations/result.ts';
import { type Counts, type HostReport, NOT_RUN, type Report } from '../model/run/report.ts';
import type { RunPlan } from '../plan/plan.ts';
import type { Recording } from '../record/recording.ts';
import { maskSecrets } from '../text/secret.ts';
import type { Progress } from './progress.ts';

/** What the stages have handed on so far. */
export interface ReportSource {
  readonly run: Run;
  readonly recordings: ReadonlyMap<Host, Recording>;
  readonly plan?: RunPlan;
  readonly progress: Progress;
}

export function reportOf(source: ReportSource): Report {
  const { machines, stop, state } = source.run;
  const hosts = machines.map((machine) => hostReport(source, machine));
  return { dry: state.dry, ok: !stop && hosts.every(({ status }) => status === 'ok'), stop, hosts };
}

export function resultsOf(source: ReportSource, machine: Machine, which: 'planned' | 'real'): OperationResult[] {
  const { run, recordings, plan, progress } = source;
  const reason = machine.error ? NOT_RUN.failed : NOT_RUN.stopped;
  const notRun = (machine.error ?? run.stop) && { status: 'skipped' as const, reason };
  const collect = (call: Call): OperationResult[] => {
    const outcome = (which === 'real' ? progress.outcomes.get(call) : plan?.stepOf(call)) ?? notRun;
    const own = outcome && (isShown(call) || outcome.status === 'failed') ? [resultOf(call, outcome)] : [];
    const nested = which === 'real' && progress.nested.get(call);
    return nested ? [...own, ...nested.flatMap(collect)] : own;
  };
  return recordings.get(machine.host)?.calls.flatMap(collect) ?? [];
}

export function countResults(results: readonly OperationResult[]): Counts {
  const counts = { changed: 0, unchanged: 0, failed: 0, ignored: 0, skipped: 0, unknown: 0, total: results.length };
  for (const { status, ignored } of results) counts[ignored ? 'ignored' : status]++;
  return counts;
}

function hostReport(source: ReportSource, machine: Machine): HostReport {
  const { run, plan, progress } = source;
  const { host, error } = machine;
  const { dry } = run.state;
  const { calls = [], stopReason } = source.recordings.get(host) ?? {};
  const operations = resultsOf(source, machine, dry ? 'planned' : 'real');
  const finished = dry ? plan !== undefined : progress.started && calls.every((call) => progress.outcomes.has(call));
  const cutShort = run.stop && !finished ? run.stop.message : undefined;
  const failure = machine.reached ? 'failed' : 'unreachable';
  const reason = error ? undefined : (cutShort ?? progress.stopped.get(host) ?? stopReason);
  return {
    name: host.name,
    status: error ? failure : cutShort ? 'skipped' : 'ok',
    error: error && maskSecrets(error.message),
    location: error instanceof FigDeployError ? error.location : undefined,
    reason: reason && maskSecrets(reason),
    ...progress.rollbacks.get(host),
    requests: machine.connection?.requests ?? 0,
    counts: countResults(operations),
    operations,
  };
}
