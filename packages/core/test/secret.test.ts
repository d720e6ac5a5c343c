import { inspect } from 'node:util';
import { maskSecrets, quote, secret } from '@fig-deploy/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('a secret is masked however it is quoted or encoded', () => {
  const spell = [String, quote, (text) => quote(quote(text)), JSON.stringify, inspect, encodeURIComponent];
  const middle = fc.string({ unit: fc.constantFrom(...`'"\`\\ $&</é\tx`) });
  fc.assert(
    fc.property(middle, (text) => {
      const value = secret(`head${text}tail`);
      for (const way of spell) expect(maskSecrets(way(value))).not.toMatch(/head|tail/);
    }),
    { seed: 3, numRuns: 100 },
  );
});

test('overlapping secrets, and one that starts another, are masked whole; a mere start is not', () => {
  for (const value of ['abcdef', 'defghi', 'abcdefXYZ-0123456789']) secret(value);
  expect(maskSecrets('<abcdefghi> <abcdefXYZ-0123456789> <abcde>')).toBe('<***> <***> <abcde>');
});

test('a secret of any length is masked', () => {
  const long = secret(Array.from({ length: 50_000 }, (_, at) => at).join(''));
  expect(maskSecrets(`<${long}>`)).toBe('<***>');
});
