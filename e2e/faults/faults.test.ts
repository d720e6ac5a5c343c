import { expect, test } from 'vitest';
import { hasLightHosts } from '../support/light-host.ts';
import { describeFailure, planTrials, runTrials } from './campaign.ts';
import { FAULT_NAMES } from './faults.ts';

test.skipIf(!hasLightHosts())('the guarantees hold under a sample of every fault', async () => {
  const results = await runTrials(planTrials(1, FAULT_NAMES.length), 2);

  const failures = results.filter(({ violations }) => violations.length > 0);
  expect(failures.map((failure) => `${describeFailure(failure)}\n${failure.output}`)).toEqual([]);
  expect(results.filter(({ disrupted }) => disrupted).length).toBeGreaterThan(results.length / 3);
});
