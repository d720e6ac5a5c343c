import type { FactRequest } from '../model/facts/request.ts';
import type { Call } from '../model/operations/call.ts';
import { mayRunSomething, type RunPlan } from '../plan/plan.ts';

/** The facts that the host's operations will ask for, from or after this one, up to the next expected change. */
export function factsAhead(plan: RunPlan, call: Call, start: 'from' | 'after'): FactRequest[] {
  const requests = new Map<string, FactRequest>();
  for (const step of plan.stepsFrom(call)) {
    if (step.call === call ? start === 'after' : step.status === 'skipped') continue;
    if (step.call.target === call.target) for (const { request } of step.reads) requests.set(request.key, request);
    if (mayRunSomething(step)) break;
  }
  return [...requests.values()];
}
