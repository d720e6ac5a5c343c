import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fnmatch, nameMatcher, patternMatcher } from '../src/text/glob.ts';

test('a pattern matches what trying every split would', () => {
  const slowly = ([token, ...pattern], text) => {
    if (token === undefined) return text.length === 0;
    if (token === '*') return slowly(pattern, text) || (text.length > 0 && slowly([token, ...pattern], text.slice(1)));
    return text.length > 0 && (token === '?' || token === text[0]) && slowly(pattern, text.slice(1));
  };
  const of = (characters) => fc.array(fc.constantFrom(...characters), { maxLength: 7 });
  fc.assert(
    fc.property(of('a1.😀?***'), of('aa1.\n😀'), (pattern, text) => {
      for (const matcher of [nameMatcher, fnmatch])
        expect(matcher(pattern.join(''))(text.join(''))).toBe(slowly(pattern, text));
    }),
    { numRuns: 3000, seed: 1 },
  );
});

test('only fnmatch reads brackets, so that [host]:port is a name', () => {
  expect(nameMatcher('[web*]:22')('[web1]:22')).toBe(true);
  expect(['A1', 'b1', 'c1', 'a*'].filter(fnmatch('[a-b][!*]', true))).toEqual(['A1', 'b1']);
  expect(() => fnmatch('[z-a]')).toThrow('not a valid pattern');
});

test('a negated pattern overrules the rest', () => {
  expect(['web1', 'web2', 'db'].filter(patternMatcher(['!web2', 'web?']))).toEqual(['web1']);
});

test('many stars do not multiply the work', () => {
  expect(nameMatcher(`${'*a'.repeat(40)}*b`)('a'.repeat(200))).toBe(false);
});
