import type { FactRequest } from '../facts/request.ts';
import type { OperationRun } from '../operations/operation-run.ts';

/** The facts that the host's operations will ask for, from or after this one, up to the next expected change. */
export function factsAhead(run: OperationRun, start: 'from' | 'after'): FactRequest[] {
  if (run.index === undefined) return [];
  const { runs } = run.host;
  const requests = new Map<string, FactRequest>();
  for (let at = run.index + (start === 'after' ? 1 : 0); at < runs.length; at++) {
    const next = runs[at] as OperationRun;
    if (next !== run && next.planned?.status === 'skipped') continue;
    if (next.target === run.target) for (const [key, request] of next.wants) requests.set(key, request);
    if (next.planned?.commands?.length || next.planned?.status === 'unknown') break;
  }
  return [...requests.values()];
}
