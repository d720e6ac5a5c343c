import { settingsOf } from '../machines/machine.ts';
import { identityOf, LOGIN } from '../model/arguments/identity.ts';
import { type Call, isShown, placeOf } from '../model/operations/call.ts';
import { warnOfSlip } from '../model/slips.ts';
import { type HostPlan, mayRunSomething } from '../plan/plan.ts';
import { handlersOf } from './host-handlers.ts';

/** Warns of a handler that runs without the privilege that a deploy or a task gave to the operation that notifies it. */
export function warnOfUnprivilegedHandlers({ steps }: HostPlan): void {
  const lent = new Map<string, string>();
  for (const step of steps) {
    const { call } = step;
    const method = lent.get(call.scope.handler ?? '');
    if (method && step.status !== 'skipped' && step.status !== 'unchanged' && saysNothing(call)) warn(call, method);
    const around = mayRunSomething(step) || step.provisional ? identityOf(call.scope.settings).method : 'login';
    if (around !== 'login') for (const { name } of handlersOf(call)) lent.set(name, around);
  }
}

function saysNothing(call: Call): boolean {
  const { sudo, doas } = call.given;
  const own = isShown(call) && call.target === call.host;
  return own && sudo === undefined && doas === undefined && identityOf(settingsOf(call)) === LOGIN;
}

function warn(call: Call, method: string): void {
  const text = `The handler "${call.scope.handler}" runs without the ${method} of the deploy or task that notifies it. Give "${call.name}" its own, or \`sudo: false\` if it needs none.`;
  warnOfSlip(call.scope.state, { text, location: placeOf(call) });
}
