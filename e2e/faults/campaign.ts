import * as fc from 'fast-check';
import { FAULT_NAMES, type FaultName } from './faults.ts';
import { startRig } from './rig.ts';
import { type Outcome, rehearse, runTrial, type Trial } from './trial.ts';

export type NumberedTrial = Trial & { number: number };
export type TrialResult = NumberedTrial & Outcome;

/** The same seed gives the same trials. The faults take turns, so even a short list has each of them. */
export function planTrials(seed: number, count: number, faults: FaultName[] = FAULT_NAMES): NumberedTrial[] {
  const chance = fc.record({
    aim: fc.constantFrom('anywhere', 'anywhere', 'staging', 'commits'),
    wait: fc.boolean(),
    point: fc.integer({ min: 0, max: 999 }).map((thousandths) => thousandths / 1000),
    by: fc.constantFrom('packets', 'time'),
    room: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 400_000 })),
  });
  return fc
    .sample(chance, { seed, numRuns: count, unbiased: true })
    .map((drawn, index) => ({ number: index + 1, fault: faults[index % faults.length] as FaultName, ...drawn }));
}

/** Runs the trials, `jobs` at a time, each job on a rig of its own. */
export async function runTrials(
  trials: NumberedTrial[],
  jobs: number,
  onResult?: (result: TrialResult) => void,
): Promise<TrialResult[]> {
  const queue = trials.values();
  const results: TrialResult[] = [];
  const work = async (): Promise<void> => {
    const rig = await startRig();
    try {
      const [inLockstep, freely] = [await rehearse(rig, true), await rehearse(rig, false)];
      for (const trial of queue) {
        const result = { ...trial, ...(await runTrial(rig, trial, trial.wait ? inLockstep : freely)) };
        results.push(result);
        onResult?.(result);
      }
    } finally {
      rig.stop();
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, trials.length) }, work));
  return results;
}

export function describeFailure({ number, fault, aim, point, violations }: TrialResult): string {
  return [
    `Trial ${number}, ${fault} at ${Math.round(point * 100)}% of ${aim === 'anywhere' ? 'the run' : `the ${aim}`}:`,
    ...violations,
  ].join('\n  ');
}
