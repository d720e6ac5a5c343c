import { availableParallelism } from 'node:os';
import yargs from 'yargs';
import { hasLightHosts } from '../support/light-host.ts';
import { describeFailure, planTrials, runTrials } from './campaign.ts';
import { FAULT_NAMES } from './faults.ts';
import type { Phase } from './stretch.ts';

const options = yargs(process.argv.slice(2))
  .scriptName('npm run faults --')
  .options({
    trials: { type: 'number', default: 70, describe: 'How many trials to run' },
    seed: { type: 'number', default: 1, describe: 'Chooses the moment of every fault' },
    faults: { type: 'array', choices: FAULT_NAMES, default: FAULT_NAMES, describe: 'The faults to inject' },
    jobs: { type: 'number', default: availableParallelism() * 2, describe: 'Trials to run at once' },
    only: { type: 'number', describe: 'Run just the trial of this number, and show its output' },
  })
  .check(({ trials, jobs, only = 1 }) => {
    if ([trials, jobs, only].every((value) => Number.isInteger(value) && value >= 1)) return true;
    return '--trials, --jobs and --only take whole numbers from 1.';
  })
  .version(false)
  .strict()
  .parseSync();
if (!hasLightHosts()) process.exit(2);

const { seed, faults, only } = options;
const trials = only ? planTrials(seed, only, faults).slice(-1) : planTrials(seed, options.trials, faults);

let done = 0;
const results = await runTrials(trials, options.jobs, (result) => {
  if (only) console.log(result.output);
  if (result.violations.length > 0) console.log(describeFailure(result));
  if (++done % 50 === 0) console.error(`${done} of ${trials.length} trials`);
});

console.table(
  Object.fromEntries(
    faults.map((fault) => {
      const own = results.filter((result) => result.fault === fault);
      const disrupted = own.filter((result) => result.disrupted).length;
      const broken = own.filter((result) => result.violations.length > 0).length;
      const during = (phase: Phase): number => own.filter(({ struck }) => struck === phase).length;
      const aimed = { 'in staging': during('staging'), 'in commits': during('commits') };
      return [fault, { trials: own.length, ...aimed, 'runs disrupted': disrupted, 'guarantees broken': broken }];
    }),
  ),
);
const failed = results.filter((result) => result.violations.length > 0).length;
console.log(`${results.length - failed} passed, ${failed} failed (seed ${seed}, ${Math.round(process.uptime())} s)`);
process.exitCode = failed > 0 ? 1 : 0;
