import { task } from 'fig-deploy';
import { type Sample, testSamples } from './samples.ts';

/** `testSamples` with `verify: false` as the default, since a stand-in answers after a change as it did before. */
export const testUnchecked: typeof testSamples = (programs, shared, samples) => {
  const unchecked = (sample: Sample): Sample => ({
    ...sample,
    deploy: () => task('Unchecked', { verify: false }, () => void sample.deploy()),
  });
  const entries = Object.entries(samples).map(([name, sample]) => [name, unchecked(sample)]);
  testSamples(programs, shared, Object.fromEntries(entries));
};
