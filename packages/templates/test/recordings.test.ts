import { expect, test } from 'vitest';
import samples from './cases/samples.json' with { type: 'json' };
import { GENERATED, WRITTEN } from './cases/suites.ts';
import { askJinja2, pythonHas } from './support/oracle.ts';
import { pairUp, readRecordings, writeRecordings } from './support/recordings.ts';

// After changing a case, run this file with RECORD_JINJA=1.
const recording = process.env.RECORD_JINJA === '1';
const required = recording || process.env.CI === 'true';
const installed = { jinja2: pythonHas('jinja2'), ansible: pythonHas('ansible') };

test.runIf(required || installed.jinja2)('the samples hold what Jinja2 renders', () => {
  expect(askJinja2(samples)).toEqual(samples.map(({ expected }) => expected ?? null));
});

for (const [suite, cases] of Object.entries({ ...WRITTEN, ...GENERATED })) {
  const module = suite === 'ansible' ? 'ansible' : 'jinja2';
  test.runIf(required || installed[module])(`the recordings of ${suite} hold what ${module} renders`, () => {
    const actual = pairUp(cases, askJinja2(cases));
    if (recording) writeRecordings(suite, actual);
    expect(readRecordings(suite)).toEqual(actual);
  });
}
