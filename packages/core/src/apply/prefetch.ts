import type { FactRequest } from '../model/facts/request.ts';
import type { Call } from '../model/operations/call.ts';
import { mayRunSomething } from '../plan/plan.ts';
import type { ApplyContext } from './context.ts';

/** The facts that the host's operations will ask for, from or after this one, up to the next expected change. */
export function factsAhead({ plan, stretches }: ApplyContext, call: Call, start: 'from' | 'after'): FactRequest[] {
  const requests = new Map<string, FactRequest>();
  for (const step of plan.stepsFrom(call)) {
    if (step.call === call ? start === 'after' : step.status === 'skipped') continue;
    if (step.call.target === call.target) for (const { request } of step.reads) requests.set(request.key, request);
    if (!mayRunSomething(step)) continue;
    // The steps of a stretch are all planned from the facts at its start.
    const stretch = step.call.target === call.target ? stretches.from(step.call) : [];
    for (const { reads } of stretch) for (const { request } of reads) requests.set(request.key, request);
    break;
  }
  return [...requests.values()];
}
