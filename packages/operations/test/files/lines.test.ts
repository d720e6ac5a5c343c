import { files, secret } from 'fig-deploy';
import { expect, test } from 'vitest';
import { converge, folder, read, run, runWarned } from './harness.ts';

test.each([
  [{ line: 'n', after: /^b/ }, 'a=1\r\nb=2\r\nn\r\nb=3'],
  [{ line: /^n/, replace: 'n', before: 'b=3' }, 'a=1\r\nb=2\r\nn\r\nb=3'],
  [{ line: 'n', before: true }, 'n\r\na=1\r\nb=2\r\nb=3'],
  [{ line: 'n', before: /none/ }, 'a=1\r\nb=2\r\nb=3\r\nn\r\n'],
  [{ line: /^a=/, replace: 'a=0', after: 'b=3' }, 'a=0\r\nb=2\r\nb=3'],
  [{ line: /^(b)=(?<n>\d)$/g, replace: '$1=$<n>0 $$1 ($&)', groups: true }, 'a=1\r\nb=20 $1 (b=2)\r\nb=30 $1 (b=3)'],
  [{ line: /^(a)=/, replace: 'a=$1\\1' }, 'a=$1\\1\r\nb=2\r\nb=3'],
])('%o', async (args, result) => {
  const path = folder({ f: 'a=1\r\nb=2\r\nb=3' })('f');
  await converge(() => void files.line({ path, ...args }));
  expect(read(path)).toBe(result);
});

test('groups that would grow the line on every run are refused', async () => {
  const path = folder({ f: 'a\n' })('f');
  const { error } = await run(() => void files.line({ path, line: /(.+)/, replace: '$1 b', groups: true }));
  expect([error, read(path)]).toEqual([expect.stringContaining('its own replacement'), 'a\n']);
});

test.each([
  [{ line: 'a', before: 'b', after: 'c' }, 'not both'],
  [{ line: 'a', replace: '$1', groups: true }, 'needs a RegExp'],
  [{ line: /(a)/, replace: '$2', groups: true }, 'no such group'],
  [{ line: /(a)/, replace: '\\1', groups: true }, 'write $1'],
])('%o is refused', async (args, message) => {
  await expect(run(() => void files.line({ path: folder()('f'), ...args }))).rejects.toThrow(message);
});

async function warningsOf(name, args) {
  const path = folder({ f: 'listen   = old\nPermitThing yes\n# legacy on\ntoken p.w+d1 x\n' })('f');
  return (await runWarned(() => void files[name]({ path, ...args }), { dry: true })).warnings;
}

test.each([
  ['line', { line: 'listen', replace: 'listen = new' }, '`line: /^\\s*listen\\b/`'],
  ['line', { line: 'old', present: false }, '`line: /old\\b/`'],
  ['line', { line: '^PermitThing .*', replace: 'PermitThing no' }, '`line: /^PermitThing .*/`'],
  ['line', { line: '^PermitThing .*' }, 'looks like a pattern'],
  ['line', { line: '^/gone .*', present: false }, '`line: /^\\/gone .*/`'],
  ['line', { line: 'new', after: '^listen' }, '`after: /^listen/`'],
  ['line', { line: /^(listen) /, replace: '\\1 = new' }, 'write $1 with a RegExp and `groups: true`'],
  ['line', { line: /^(listen) /, replace: '$1 = new' }, '$1 in replace is written as it is'],
  ['line', { line: /^(none)/, replace: '$1 = none', groups: true }, 'no line matches'],
  ['line', { line: `token ${secret('p.w+d1')}`, present: false }, 'token \\*\\*\\*'],
  ['replace', { text: '^listen .*', replace: 'x' }, '`text: /^listen .*/`'],
  ['replace', { text: /^(listen) +=/, replace: '\\1:' }, 'write $1'],
])('files.%s warns of %o', async (name, args, warning) => {
  expect(await warningsOf(name, args)).toContain(warning);
});

test.each([
  ['line', { line: 'listen' }],
  ['line', { line: '^[a-z]+$ allow' }],
  ['line', { line: 'legacy on', present: false }],
  ['line', { line: 'PermitThing', replace: 'PermitThing yes' }],
  ['line', { line: /^listen/, replace: 'rewrite (.*) $1' }],
  ['line', { line: /^(listen)/, replace: 'listen $1', groups: false }],
  ['line', { line: /^(PermitThing) no/, replace: '$1 yes', groups: true }],
  ['replace', { text: 'gone.*', replace: 'x' }],
])('files.%s does not warn of %o', async (name, args) => {
  expect(await warningsOf(name, args)).toBe('');
});
