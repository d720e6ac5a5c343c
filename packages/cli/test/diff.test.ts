import { secret } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { loadDiffer } from '../src/output/diff.ts';

const differ = await loadDiffer();
const bytes = (text: string | null) => (text === null ? null : Buffer.from(text, 'latin1'));
const diff = (before: string | null, after: string | null) =>
  differ([{ kind: 'content', path: '/f', before: bytes(before), after: bytes(after) }]);

test('gives a unified diff in which every difference shows', () => {
  expect(diff('a\nb\r\n', 'a\nb\né')).toEqual([
    '--- /f',
    '+++ /f',
    '@@ -1,2 +1,3 @@',
    ' a',
    '-b^M',
    '+b',
    '+é',
    '\\ No newline at end of file',
  ]);
  expect(diff(null, 'a\n')).toEqual(['--- /dev/null', '+++ /f', '@@ -0,0 +1 @@', '+a']);
});

test('gives one line for a binary, and for the attributes of one file', () => {
  expect(diff(null, 'a\0b')).toEqual(['/f: binary, no file -> 3 bytes']);
  const attribute = { kind: 'attribute', subject: '/f' } as const;
  expect(
    differ([
      { ...attribute, attribute: 'mode', before: '644', after: '600' },
      { ...attribute, attribute: 'user', after: 'app' },
    ]),
  ).toEqual(['/f: mode 644 -> 600, user app']);
});

test('hides what a secret replaces, wherever it stood', () => {
  const password = secret('new-password');
  const filler = 'x\n'.repeat(10);
  expect(diff('pw = old-password\n', `pw = ${password}\n`).slice(3)).toEqual(['-pw = ***', '+pw = ***']);
  expect(diff(`old-password\n${filler}`, `${filler}pw = ${password}\n`).join('\n')).not.toContain('old-');
  expect(diff(`${password}-of-old\n`, `${password}\n`).join('\n')).not.toContain('of-old');
  expect(
    differ([{ kind: 'attribute', subject: 'app', attribute: 'token', before: 'old', after: password }])[0],
  ).not.toContain('old');
});

test('hides an old key that shares its first and last lines with the new one', () => {
  const key = (body: string) => `BEGIN KEY\n${body}\nEND OF KEY`;
  expect(diff(`${key('old-material')}\n`, `${secret(key('new-material'))}\n`).join('\n')).not.toContain('material');
});

test('shows other changes to a file whose secret stays', () => {
  const line = `pw = ${secret('same-password')}\n`;
  expect(diff(`${line}port = 1\n`, `${line}port = 2\n`).slice(3)).toEqual([' pw = ***', '-port = 1', '+port = 2']);
  expect(diff(secret('first-secret'), secret('second-secret'))[0]).toContain('only a secret differs');
});
