import { UsageError } from '../errors.ts';
import { type Call, isShown, operationName } from '../model/operations/call.ts';
import type { StateOptions } from '../model/run/options.ts';
import { orderOf, stepsOf } from '../record/order.ts';
import type { Recording } from '../record/recording.ts';
import { nameMatcher } from '../text/glob.ts';
import { didYouMean } from '../text/suggest.ts';

/** The calls that `only`, `skip` and `startAt` leave out, and why. Handlers follow their notifiers, unless skipped. */
export function leftOutBy(options: StateOptions, recordings: readonly Recording[]): ReadonlyMap<Call, string> {
  const { only = [], skip = [], startAt } = options;
  const leftOut = new Map<Call, string>();
  if ((only.length + skip.length === 0 && startAt === undefined) || recordings.length === 0) return leftOut;
  const calls = recordings.flatMap((recording) => recording.calls);
  const isNamedBy = (flag: string, glob: string): ((call: Call) => boolean) => {
    const matches = nameMatcher(glob.toLowerCase());
    const test = (call: Call): boolean => namesOf(call).some((name) => matches(name.toLowerCase()));
    if (calls.some(test)) return test;
    throw new UsageError(
      `${flag} "${glob}" matches no task or operation.${didYouMean(glob, new Set(calls.flatMap(namesOf)))}`,
    );
  };
  const leaveOut = (left: readonly Call[], reason: string): void => {
    for (const call of left) if (call.work.kind !== 'internal' && !leftOut.has(call)) leftOut.set(call, reason);
  };
  const outsideHandlers = (call: Call): boolean => call.scope.handler === undefined;

  for (const glob of skip) leaveOut(calls.filter(isNamedBy('--skip', glob)), `--skip ${glob}`);
  if (only.length > 0) {
    const tests = only.map((glob) => isNamedBy('--only', glob));
    leaveOut(
      calls.filter((call) => outsideHandlers(call) && !tests.some((test) => test(call))),
      'not selected by --only',
    );
  }
  if (startAt !== undefined) {
    const isStart = isNamedBy('--start-at', startAt);
    const steps = stepsOf(orderOf(recordings));
    const start = steps.findIndex((step) => step.some(isStart));
    leaveOut(steps.slice(0, start).flat().filter(outsideHandlers), `before --start-at ${startAt}`);
  }
  return leftOut;
}

function namesOf(call: Call): string[] {
  const { tasks, handler } = call.scope;
  return [...tasks, ...(handler ? [handler] : []), ...(isShown(call) ? [call.name, operationName(call)] : [])];
}
