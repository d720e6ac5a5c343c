import { existsSync } from 'node:fs';
import { facts, files } from 'fig-deploy';
import { expect, test } from 'vitest';
import { converge, folder, modeOf, read, run, statuses } from './harness.ts';

test('missing files are made, and edits in a row are previewed as they run', async () => {
  const at = folder();
  await converge(() => {
    files.json({ path: at('etc/a.json'), set: { a: { b: 1 } }, mode: '600' });
    files.json({ path: at('etc/a.json'), set: { a: { c: 2n ** 63n } } });
    files.yaml({ path: at('a.yml'), set: { a: ['no'] } });
    files.toml({ path: at('a.toml'), set: { a: { b: 1 }, c: 2 } });
    files.ini({ path: at('a.ini'), set: { a: { b: 1 } } });
    files.env({ path: at('.env'), set: { A: 'b c' } });
  });
  expect(['etc/a.json', 'a.yml', 'a.toml', 'a.ini', '.env'].map((name) => read(at(name)))).toEqual([
    '{\n  "a": {\n    "b": 1,\n    "c": 9223372036854775808\n  }\n}\n',
    'a:\n  - "no"\n',
    'c = 2\n\n[a]\nb = 1\n',
    '[a]\nb = 1\n',
    "A='b c'\n",
  ]);
  expect(modeOf(at('etc/a.json'))).toBe('600');
});

test('an object is taken as it is when the operation is called', async () => {
  const at = folder();
  await run(() => {
    const set = { app: { port: 0 } };
    for (const port of [1, 2]) {
      set.app.port = port;
      files.yaml({ path: at(`${port}.yml`), set });
    }
  });
  expect(read(at('1.yml'))).toBe('app:\n  port: 1\n');
});

test('unset alone makes no file', async () => {
  const at = folder();
  expect(statuses(await run(() => void files.json({ path: at('a.json'), unset: 'a' })))).toEqual(['unchanged']);
  expect(existsSync(at('a.json'))).toBe(false);
});

test('bytes that are not UTF-8 stay, and the backup is the old file', async () => {
  const old = '; caf\xe9\r\n[a]\r\nx=1\r\n';
  const at = folder({ 'a.ini': Buffer.from(old, 'latin1') });
  await converge(() => void files.ini({ path: at('a.ini'), set: { a: { y: 2 } }, backup: 'old' }));
  expect([read(at('a.ini')), read(at('a.ini.old'))]).toEqual([`${old}y=2\r\n`, old]);
});

test('a file that does not parse, or fails validation, is left untouched', async () => {
  const at = folder({ 'a.json': '{\n"a" 1}', 'b.json': '{}' });
  expect((await run(() => void files.json({ path: at('a.json'), set: { a: 2 } }))).error).toContain('a.json:2: ');
  const refused = await run(() => void files.json({ path: at('b.json'), set: { a: 2 }, validate: 'grep -q b %s' }));
  expect(statuses(refused)).toEqual(['failed']);
  expect([read(at('a.json')), read(at('b.json'))]).toEqual(['{\n"a" 1}', '{}']);
});

test('the facts give null for no file, and an error with its line for a bad one', async () => {
  const at = folder({ 'a.yml': 'a: &x {n: 9007199254740993}\nb: *x\n', 'a.toml': '\na =\n' });
  await run(async ({ host }) => {
    const x = { n: 9007199254740993n };
    expect(await host.getFact(facts.files.Yaml, { path: at('a.yml') })).toEqual({ a: x, b: x });
    expect(await host.getFact(facts.files.Env, { path: at('none') })).toBeNull();
    await expect(host.getFact(facts.files.Toml, { path: at('a.toml') })).rejects.toThrow('a.toml:2: ');
  });
  expect.assertions(3);
});

test.each([
  ['json', {}, 'give set, unset or both'],
  ['json', { set: { a: { b: undefined } } }, 'set.a.b is undefined'],
  ['json', { set: { a: [Number.NaN] } }, 'set.a[0] is NaN'],
  ['json', { set: { a: 2 ** 63 } }, 'as a bigint'],
  ['json', { set: { a: new Map() } }, 'plain object'],
  ['json', { set: { a: 1 }, unset: ['a'] }, 'in both set and unset'],
  ['yaml', { set: { a: Promise.resolve() } }, 'await'],
  ['toml', { set: { a: null } }, 'Use unset'],
  ['ini', { set: { a: { b: { c: 1 } } } }, 'set.a.b nests too deep'],
  ['env', { set: { A: ['b'] } }, 'set.A must be text'],
  ['env', { unset: [['A', 'B']] }, 'do not nest'],
])('files.%s refuses %o before any change', async (name, args, message) => {
  await expect(run(() => void files[name]({ path: folder()('a'), ...args }))).rejects.toThrow(message);
});
