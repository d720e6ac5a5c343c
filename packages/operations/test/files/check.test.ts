import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { userInfo } from 'node:os';
import { addDeploy, type DeployFunction, files, Inventory, runOps, State } from 'fig-deploy';
import { expect, test } from 'vitest';
import { folder, read, run, standIns, statuses } from './harness.ts';

type At = ReturnType<typeof folder>;
type Operate = (at: At, more: object) => unknown;

function layout() {
  const at = folder({ 'src/f': 'new', 'dest/f': 'old' });
  execFileSync('tar', ['-cf', at('a.tar'), '-C', at('src'), '.']);
  return at;
}

const CASES: [string, string, Operate][] = [
  ['put', 'mv', (at, more) => files.put({ content: 'new', dest: at('dest/f'), force: true, ...more })],
  ['template', 'mv', (at, more) => files.template({ content: 'new', dest: at('dest/g'), ...more })],
  ['line', 'mv', (at, more) => files.line({ path: at('dest/f'), line: 'x', ...more })],
  ['replace', 'mv', (at, more) => files.replace({ path: at('dest/f'), text: /o/, replace: 'oo', ...more })],
  ['file', 'mv', (at, more) => files.file({ path: at('dest/g'), touch: true, ...more })],
  [
    'download',
    'mv',
    (at, more) => files.download({ src: `file://${at('src/f')}`, dest: at('g'), cacheTime: 0, ...more }),
  ],
  ['sync', 'mv', (at, more) => files.sync({ src: at('src'), dest: at('dest'), ...more })],
  ['copy', 'mv', (at, more) => files.copy({ src: at('src'), dest: at('dest'), ...more })],
  ['unarchive', 'mv', (at, more) => files.unarchive({ src: at('a.tar'), remoteSrc: true, dest: at('dest'), ...more })],
  ['rename', 'mv', (at, more) => files.rename({ src: at('src'), dest: at('moved'), ...more })],
  ['directory', 'mkdir', (at, more) => files.directory({ path: at('new'), ...more })],
  ['link', 'ln', (at, more) => files.link({ path: at('new'), target: 'src', ...more })],
  ['remove', 'rm', (at, more) => files.remove({ path: at('dest'), recursive: true, ...more })],
  ['permissions', 'chmod', (at, more) => files.permissions({ path: at('dest/f'), mode: '600', ...more })],
];

async function once(operate: Operate, more: object) {
  const at = layout();
  return run(() => void operate(at, more));
}

async function withWarnings(deploy: DeployFunction) {
  const state = new State(new Inventory(['@local']));
  const warnings: string[] = [];
  state.addCallbackHandler({ message: ({ level, text }) => void (level === 'warning' && warnings.push(text)) });
  addDeploy(state, deploy);
  return { statuses: (await runOps(state)).hosts.flatMap(statuses), warnings };
}

test.each(CASES)('%s fails if %s does nothing, and its check costs no request', async (_name, tool, operate) => {
  const [lied, checked, unchecked] = await Promise.all([
    once(operate, { env: standIns({ [tool]: 'exit 0' }) }),
    once(operate, {}),
    once(operate, { env: standIns({ [tool]: 'exit 0' }), verify: false }),
  ]);
  expect(lied.error).toContain('the wanted state does not hold');
  expect([statuses(checked), statuses(unchecked)]).toEqual([['changed'], ['changed']]);
  expect(checked.requests).toBe(unchecked.requests);
});

test('a mode that the file system ignores is a warning, and no change', async () => {
  const at = layout();
  const env = standIns({ chmod: 'exit 0', stat: '[ "$1" = -f ] && echo msdos || stat "$@"' });
  expect(await withWarnings(() => void files.permissions({ path: at('dest/f'), mode: '600', env }))).toEqual({
    statuses: ['unchanged'],
    warnings: [expect.stringContaining('mode is 644, not 600')],
  });
});

test('a pattern that matches its own result, and a `creates` that is not made, are warnings', async () => {
  const at = layout();
  const result = await withWarnings(() => {
    files.replace({ path: at('dest/f'), text: /o/, replace: 'oo' });
    files.unarchive({ src: at('a.tar'), dest: at('out'), creates: at('out/none') });
  });
  expect(result).toEqual({
    statuses: ['changed', 'changed'],
    warnings: [expect.stringContaining('matches its own replacement'), expect.stringContaining('did not make')],
  });
});

test('unarchive warns of an owner, and of an option, that it cannot give effect to', async () => {
  const at = layout();
  const unpack = (more: object) =>
    withWarnings(() => void files.unarchive({ src: at('a.tar'), dest: at('out'), ...more }));
  const user = userInfo().uid;
  expect([...(await unpack({ user })).warnings, ...(await unpack({ user })).warnings]).toEqual([]);
  expect((await unpack({ user: user + 1 })).warnings).toEqual([expect.stringContaining('another owner')]);
  expect((await unpack({ extraOpts: '--no-overwrite-dir' })).warnings).toEqual([
    expect.stringContaining('does not act'),
  ]);
});

test('a template that comes out differently each time is checked against what was sent', async () => {
  const at = folder({ 'src/f': '{{ next() }}' });
  let count = 0;
  const data = { next: () => 'x'.repeat(++count) };
  const report = await run(() => {
    files.template({ src: at('src/f'), dest: at('f'), data });
    files.scaffold({ src: at('src'), dest: at('dest'), data });
  });
  expect(statuses(report)).toEqual(['changed', 'changed']);
});

test('a very large file is hashed once when it is sent, and still compared by its content', async () => {
  const at = folder({ 'src/big': '', log: '' });
  truncateSync(at('src/big'), 17 * 1024 * 1024);
  const env = standIns({ sha256sum: `echo "$@" >>${at('log')}; sha256sum "$@"` });
  const deploy = () => {
    files.put({ src: at('src/big'), dest: at('big'), env });
    files.sync({ src: at('src'), dest: at('dest'), env });
  };
  expect(statuses(await run(deploy))).toEqual(['changed', 'changed']);
  expect(read(at('log'))).toBe('\n');
  expect(statuses(await run(deploy))).toEqual(['unchanged', 'unchanged']);
  execFileSync('sh', ['-c', 'printf x 1<>big; printf x 1<>dest/big'], { cwd: at() });
  expect(statuses(await run(deploy))).toEqual(['changed', 'changed']);
});
