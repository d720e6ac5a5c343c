import { arg, checkArguments, maskSecrets, secret, sh } from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';

describe('schemas', () => {
  const shape = {
    path: arg.name(),
    mode: arg.mode().optional(),
    present: arg.boolean().default(true),
    ports: arg.list(arg.integer()).default([]),
    line: arg.union(arg.regExp(), arg.string()).optional(),
    owner: arg.object({ user: arg.name(), uid: arg.integer().optional() }).optional(),
  };

  test('defaults are filled in, and one item becomes a list', () => {
    expect(checkArguments('op', shape, { path: 'p', ports: 80 })).toEqual({ path: 'p', present: true, ports: [80] });
  });

  test.each([
    [{ path: undefined }, '"path" is required.'],
    [{ path: '' }, '"path" must be a non-empty string without NUL, not "".'],
    [{ path: Promise.resolve('p') }, 'is an `await` missing?'],
    [{ mode: 644 }, `"mode" must be a string such as '644', '2750' or 'u=rw,go=r', not the number 644.`],
    [{ mode: '689' }, '"mode" must be'],
    [{ mdoe: '600' }, 'unknown argument "mdoe". Did you mean "mode"?'],
    [{ ports: [80, '443'] }, '"ports[1]" must be a number, not "443".'],
    [{ owner: { user: 'a', uuid: 1 } }, '"owner.uuid" is not known. Did you mean "uid"?'],
    [{ owner: {} }, '"owner.user" is required.'],
    [{ constructor: 1 }, 'unknown argument "constructor"'],
  ])('%o is refused', (given, message) => {
    expect(() => checkArguments('op', shape, { path: 'p', ...given })).toThrow(message);
  });

  test.each([
    ['mode', '0750', '0750'],
    ['present', 'no', false],
    ['ports', '80', 80],
    ['ports', '[80, 443]', [80, 443]],
    ['line', '/^a=/i', /^a=/i],
    ['line', '/usr/bin/env', '/usr/bin/env'],
  ])('%s=%s on the command line', (key, text, value) => {
    expect(shape[key].fromText(text)).toEqual(value);
  });
});

test('sh quotes values, and keeps backslashes and nested commands', () => {
  const inner = sh`grep '\.' ${"it's"}`;
  expect(String(sh`${inner} ${['a b', '', 3]} "\${HOME}" \\`)).toBe(`grep '\\.' 'it'\\''s' 'a b' '' 3 "\${HOME}" \\\\`);
  expect(() => sh`echo ${'a\0'}`).toThrow('NUL');
});

test('secrets are masked when they overlap, are quoted or are split into lines', () => {
  for (const value of ['abcdef', 'defghi', 'say "hi"', 'first line\nsecond line']) secret(value);
  expect(maskSecrets('<abcdefghi> <abcdef>')).toBe('<***> <***>');
  expect(maskSecrets(JSON.stringify({ key: 'say "hi"' }))).toBe('{"key":"***"}');
  expect(maskSecrets('+second line')).toBe('+***');
  expect(() => secret(undefined)).toThrow('Is the variable set?');
});
