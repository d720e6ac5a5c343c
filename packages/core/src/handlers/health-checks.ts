import { type Call, placeOf } from '../model/operations/call.ts';
import { warnOfSlip } from '../model/slips.ts';
import type { HostPlan } from '../plan/plan.ts';
import { handlersOf } from './host-handlers.ts';

/** Warns of each health check that comes after a change, and before the restart that the change calls for. */
export function warnOfEarlyChecks({ steps }: HostPlan): void {
  const due = new Set<string>();
  for (const { call, status, provisional } of steps) {
    if (call.scope.handler !== undefined) due.delete(call.scope.handler);
    else if (status !== 'skipped' && isHealthCheck(call)) for (const name of due) warn(call, name);
    if (status === 'changed' || status === 'unknown' || (provisional && status === 'unchanged'))
      for (const { name } of handlersOf(call)) due.add(name);
  }
}

function isHealthCheck({ work }: Call): boolean {
  return work.kind === 'operation' && work.definition.healthCheck === true;
}

function warn(call: Call, handler: string): void {
  const text = `"${call.name}" comes before the handler "${handler}" has run, so it may check the old process. Put flushHandlers() before it.`;
  warnOfSlip(call.scope.state, { text, location: placeOf(call) });
}
