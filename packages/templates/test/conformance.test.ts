import { describe, expect, test } from 'vitest';
import samples from './cases/samples.json' with { type: 'json' };
import { GENERATED, WRITTEN } from './cases/suites.ts';
import { attempt, type Case } from './support/case.ts';
import { pairUp, readRecordings } from './support/recordings.ts';

function output(sample: Case): string | null {
  const result = attempt(sample);
  return typeof result === 'string' ? result : null;
}

test.each(samples)('sample $name', ({ expected, ...sample }) => {
  expect(output(sample)).toBe(expected ?? null);
});

describe.each(Object.entries(WRITTEN))('%s render as Jinja2 did', (suite, cases) => {
  const recorded = readRecordings(suite);
  test.for([...cases.entries()].map(([index, sample]) => [JSON.stringify(sample.template), index] as const))(
    '%s',
    ([, index]) => {
      expect([cases[index].template, output(cases[index])]).toEqual(recorded[index]);
    },
  );
});

test.each(Object.entries(GENERATED))('%s render as Jinja2 did', (suite, cases) => {
  const recorded = readRecordings(suite);
  const outputs = cases.map((sample, index) => {
    const result = attempt(sample);
    if (typeof result === 'string') return result;
    // Jinja2 prints `[nope]` as "[Undefined]", where we insist on the error.
    const [, theirs] = recorded[index];
    return theirs?.includes('Undefined') && result.message.startsWith('"nope" is undefined') ? theirs : null;
  });
  expect(pairUp(cases, outputs)).toEqual(recorded);
  expect(outputs.filter((text) => text !== null).length).toBeGreaterThan(cases.length * 0.8);
});
