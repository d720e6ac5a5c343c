import { Guard } from '../apply/guard.ts';
import { UsageError } from '../errors.ts';
import type { Call } from '../model/operations/call.ts';
import { PlanChangedError, type PlanDifference } from '../model/run/difference.ts';
import { kindOf } from '../model/slips.ts';
import { approvalOf, differencesFrom } from '../plan/approval.ts';
import type { RunPlan, StepPlan } from '../plan/plan.ts';
import { readPlanFile, requireRoomForPlan, requireSameHosts, writePlanFile } from '../plan/plan-file.ts';
import type { Engine } from './engine.ts';
import { planAgain } from './prepare.ts';

/** Before any host is contacted: reads the plan that is to be applied, or makes sure that one can be saved. */
export function openPlanFile(engine: Engine): void {
  const { plan, savePlan } = engine.run.options;
  if (plan !== undefined && savePlan !== undefined)
    throw new UsageError('A run either saves a plan or applies one. Give only one of the two.');
  if (savePlan !== undefined) requireRoomForPlan(savePlan);
  if (plan !== undefined) engine.saved = readPlanFile(plan);
}

export function requirePlanHosts({ run: { options, state }, saved }: Engine): void {
  if (saved) requireSameHosts(options.plan as string, saved, state.inventory, state.limitHosts);
}

/** Once the plan is made: saves it, or throws if it goes beyond the saved one. */
export function settlePlanFile({ run: { options, state }, plan, saved }: Engine): void {
  if (!plan) return;
  if (options.savePlan !== undefined) writePlanFile(options.savePlan, approvalOf(plan, state.limitHosts));
  const differences = saved ? [...differencesFrom(saved, plan).values()] : [];
  if (differences.length > 0) throw new PlanChangedError(options.plan as string, differences);
}

/**
 * Asks until somebody has agreed to a plan that still holds, or stops the run. Gives the guard that holds each step to
 * that plan; there is none where nobody is asked and no plan was saved.
 */
export async function approve(engine: Engine): Promise<Guard | undefined> {
  const { run, saved } = engine;
  const { confirm } = run.options;
  let plan = engine.plan as RunPlan;
  if (saved) return new Guard(run, saved, plan, undefined);
  if (!confirm) return undefined;
  let streaks = new Map<Call, number>();
  for (let differences = new Map<Call, PlanDifference>(); !run.stop; ) {
    const approval = approvalOf(plan, run.state.limitHosts);
    const { moment } = run.freshness;
    const answer: unknown = await run.pause(() => confirm(engine.steps, [...differences.values()]));
    if (typeof answer !== 'boolean')
      run.warnOnce(`\`confirm\` gave ${kindOf(answer)}, not true or false. It is taken as ${Boolean(answer)}.`);
    if (!answer) run.halt({ cause: 'declined', message: 'The plan was declined' });
    if (run.stop) break;
    // With nothing to do, a terminal does not ask, and no time has passed. The guard still holds each step to that.
    if (!plan.isIdle || run.freshness.moment !== moment) plan = await planAgain(engine, plan);
    if (run.stop) break;
    engine.plan = plan;
    differences = differencesFrom(approval, plan);
    streaks = new Map([...differences.keys()].map((call) => [call, (streaks.get(call) ?? 0) + 1]));
    if ([...streaks].every(([call, streak]) => isRestless(plan.stepOf(call), streak)))
      return new Guard(run, approval, plan, confirm, new Set(streaks.keys()));
  }
  return undefined;
}

// Asking about a step that holds the time would never end. It is left to its turn, to be shown and run just as shown.
function isRestless(step: StepPlan | undefined, plansInARow: number): boolean {
  return plansInARow >= (step?.terms?.some(({ whole }) => whole) ? 2 : 3);
}
