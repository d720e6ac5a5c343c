import pLimit from 'p-limit';
import { FigDeployError, HookError, toError, UsageError } from '../errors.ts';
import { resultOf } from '../operations/operation-run.ts';
import { claimRunOnce } from './eligibility.ts';
import type { Engine } from './engine.ts';
import type { HostRun } from './host-run.ts';
import { planHost } from './planner.ts';
import { flushAtEnd, recordHost } from './record.ts';
import { applySelection } from './selection.ts';
import { orderRuns, stepsOf } from './step.ts';

// A plan that waits for its facts holds about 15 kB.
const PLANS_AT_ONCE = 5000;
const FEWEST_HOSTS_AT_ONCE = 8;

/** Runs the deploy functions, plans every operation and puts them in order. It changes nothing on any host. */
export async function prepare(engine: Engine): Promise<void> {
  await forEachHost(engine, Number.POSITIVE_INFINITY, recordHost);
  if (engine.stop) return;
  applySelection(engine);
  // In the inventory's order, rather than in whichever order the hosts answer.
  for (const host of engine.activeHosts()) {
    for (const run of host.runs) if (!run.given.if && !run.deselected) claimRunOnce(run);
  }
  const longest = engine.hosts.reduce((most, host) => Math.max(most, host.runs.length), 1);
  const atOnce = Math.max(FEWEST_HOSTS_AT_ONCE, Math.floor(PLANS_AT_ONCE / longest));
  await forEachHost(engine, atOnce, async (host) => {
    await planHost(host);
    if (host.handlers.adoptOrphans()) await flushAtEnd(host).then(() => planHost(host));
    engine.emit({ type: 'hostPlanned', host: host.host });
  });
  if (engine.stop) return;
  engine.units = orderRuns(engine.activeHosts());
  engine.steps = stepsOf(engine.units).filter((step) => step.shown);
  engine.planned = true;
  engine.emit({ type: 'planReady', steps: engine.steps });
  if (engine.state.dry) engine.activeHosts().forEach(failIfDoomed);
}

// What goes wrong with a host fails that host. What is wrong with the deploy stops the run.
async function forEachHost(engine: Engine, atOnce: number, work: (host: HostRun) => Promise<void>): Promise<void> {
  const mistakes: Error[] = [];
  await pLimit(Math.min(atOnce, engine.state.config.PARALLEL)).map(engine.activeHosts(), async (host) => {
    if (engine.stop || mistakes.length > 0) return;
    try {
      await work(host);
    } catch (error) {
      if (isHostError(error)) engine.failHost(host, error);
      else mistakes.push(toError(error));
    }
  });
  if (mistakes.length > 0) throw mistakes[0];
}

function isHostError(error: unknown): error is FigDeployError {
  return error instanceof FigDeployError && !(error instanceof UsageError) && !(error instanceof HookError);
}

function failIfDoomed(host: HostRun): void {
  const run = host.runs.find(({ planned }) => planned?.error && !planned.ignored);
  if (run?.planned?.error) host.engine.failHost(host, run.planned.error, resultOf(run, run.planned));
}
