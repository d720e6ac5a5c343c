import { UsageError } from '../errors.ts';
import { isShown, type OperationRun, operationName } from '../operations/operation-run.ts';
import { nameMatcher } from '../text/glob.ts';
import { didYouMean } from '../text/suggest.ts';
import type { Engine } from './engine.ts';
import { Forecast } from './forecast.ts';
import { orderRuns, stepsOf } from './step.ts';

/** Marks the operations that `only`, `skip` and `startAt` leave out. Handlers follow their notifiers, unless skipped. */
export function applySelection(engine: Engine): void {
  const { only = [], skip = [], startAt } = engine.options;
  const hosts = engine.activeHosts();
  if ((only.length + skip.length === 0 && startAt === undefined) || hosts.length === 0) return;
  const runs = hosts.flatMap((host) => host.runs);
  const isNamedBy = (flag: string, glob: string): ((run: OperationRun) => boolean) => {
    const matches = nameMatcher(glob.toLowerCase());
    const test = (run: OperationRun): boolean => namesOf(run).some((name) => matches(name.toLowerCase()));
    if (runs.some(test)) return test;
    throw new UsageError(
      `${flag} "${glob}" matches no task or operation.${didYouMean(glob, new Set(runs.flatMap(namesOf)))}`,
    );
  };
  const leaveOut = (left: readonly OperationRun[], reason: string): void => {
    for (const run of left) if (run.work.kind !== 'internal') run.deselected ??= reason;
  };
  const outsideHandlers = (run: OperationRun): boolean => run.scope.handler === undefined;

  for (const glob of skip) leaveOut(runs.filter(isNamedBy('--skip', glob)), `--skip ${glob}`);
  if (only.length > 0) {
    const tests = only.map((glob) => isNamedBy('--only', glob));
    leaveOut(
      runs.filter((run) => outsideHandlers(run) && !tests.some((test) => test(run))),
      'not selected by --only',
    );
  }
  if (startAt !== undefined) {
    const isStart = isNamedBy('--start-at', startAt);
    const steps = stepsOf(orderRuns(hosts));
    const before = steps.slice(
      0,
      steps.findIndex((step) => step.runs().some(isStart)),
    );
    leaveOut(before.flatMap((step) => step.runs()).filter(outsideHandlers), `before --start-at ${startAt}`);
  }
  // What `willChange` planned assumed that everything would run.
  for (const host of hosts) host.forecast = new Forecast();
}

function namesOf(run: OperationRun): string[] {
  const { tasks, handler } = run.scope;
  return [...tasks, ...(handler ? [handler] : []), ...(isShown(run) ? [run.name, operationName(run)] : [])];
}
