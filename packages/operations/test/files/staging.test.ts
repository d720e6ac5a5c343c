import { mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { addDeploy, files, Inventory, runOps, State, task } from 'fig-deploy';
import { expect, onTestFinished, test, vi } from 'vitest';
import { converge, describeTree, folder, modeOf, read, run, standIns, statuses } from './harness.ts';

/** A precondition keeps its operation out of every stretch. */
const UNSTAGED = { precondition: () => true };
const NAMES = ['a', 'b', 'c', 'd'];
const workspaces = (at) => readdirSync(at()).filter((name) => name.startsWith('.fig-deploy.'));

/** Writes four new files, with `second` as the global arguments of the second. */
const four =
  (at, second = {}, all = {}) =>
  () => {
    for (const name of NAMES)
      files.put({ dest: at(name), content: name, mode: '640', ...all, ...(name === 'b' && second) });
  };

async function watched(deploy, options = {}) {
  const events = [];
  const report = await run(deploy, { ...options, config: { callbacks: (event) => events.push(event) } });
  const started = events.filter(({ type }) => type === 'commandStart');
  return { report, events, stagings: started.filter(({ label }) => label.startsWith('stage ')).length };
}

test('a stretch is staged once, and each turn starts one program', async () => {
  const at = folder();
  const log = folder({ log: '' })('log');
  const tools = ['mv', 'mkdir', 'chmod', 'sha256sum', 'stat', 'cat', 'find'];
  const env = standIns(Object.fromEntries(tools.map((tool) => [tool, `echo ${tool} >>${log}; exec ${tool} "$@"`])));
  const deploy = () => {
    for (let i = 0; i < 20; i++) files.put({ dest: at(`f${i}`), content: `text ${i}`, mode: '640', env });
  };
  const { report, events, stagings } = await watched(deploy);
  expect([stagings, report.counts.changed, report.requests]).toEqual([1, 20, 4]);
  expect(read(log).trim().split('\n').join(' ')).toBe(`stat mkdir mkdir chmod sha256sum stat${' mv'.repeat(20)}`);
  expect([read(at('f7')), modeOf(at('f7')), workspaces(at)]).toEqual(['text 7', '640', []]);
  expect(events.map(({ script }) => script).join()).not.toContain('text 7');
});

test('directories, links, edits and any bytes are staged, bind, and converge', async () => {
  const at = folder({ old: 'kept' });
  const bytes = Uint8Array.from({ length: 256 }, (_, code) => code);
  const deploy = () => {
    files.directory({ path: at('-d'), mode: '750' });
    files.put({ dest: at("-d/it's $(x)"), content: bytes });
    files.put({ dest: at('old'), content: 'kept' });
    files.line({ path: at('-d/env'), line: 'A=\\c%s', mode: '600' });
    files.line({ path: at('-d/env'), line: 'B=é' });
    files.link({ path: at('-d/link'), target: '-nowhere' });
    files.file({ path: at('empty') });
  };
  const labels = [];
  await converge(deploy, { config: { callbacks: { commandStart: ({ label }) => labels.push(label) } } });
  expect(labels.filter((label) => /stage/.test(label))).toEqual(['stage 6 changes to files']);
  expect(describeTree(at())).toEqual({
    '-d': '750/',
    "-d/it's $(x)": `644 ${Buffer.from(bytes).toString('latin1')}`,
    '-d/env': `600 ${Buffer.from('A=\\c%s\nB=é\n').toString('latin1')}`,
    '-d/link': '-> -nowhere',
    empty: '644 ',
    old: '644 kept',
  });
});

test('a staged file is private until its turn', async () => {
  const at = folder();
  let seen;
  const onSuccess = () => {
    seen = readdirSync(at()).map((name) => (name.startsWith('.') ? modeOf(at(name)) : name));
  };
  await run(four(at, { onSuccess }));
  expect(seen).toEqual(['700', 'a', 'b']);
});

test('what appears on the host before its turn is seen, not overwritten blindly', async () => {
  const at = folder({ target: 'precious' });
  const onSuccess = () => {
    writeFileSync(at('c'), 'theirs\n');
    symlinkSync('target', at('d'));
  };
  const report = await run(() => {
    for (const name of NAMES) files.line({ path: at(name), line: 'mine', ...(name === 'b' && { onSuccess }) });
  });
  expect(statuses(report)).toEqual(['changed', 'changed', 'changed', 'changed']);
  expect(describeTree(at())).toMatchObject({ c: '644 theirs\nmine\n', d: '-> target', target: '644 precious\nmine\n' });
  expect(workspaces(at)).toEqual([]);
});

test("another's edit of a file that the stretch has made is kept", async () => {
  const at = folder();
  await run(() => {
    files.line({ path: at('f'), line: '1' });
    files.line({ path: at('f'), line: '2', onSuccess: () => writeFileSync(at('f'), 'theirs\n', { flag: 'a' }) });
    files.line({ path: at('f'), line: '3' });
  });
  expect(read(at('f'))).toBe('1\n2\ntheirs\n3\n');
});

test('a directory that has become a link is not committed into', async () => {
  const at = folder({ 'elsewhere/': '' });
  const onSuccess = () => {
    renameSync(at('dir'), at('moved'));
    symlinkSync('elsewhere', at('dir'));
  };
  const report = await run(() => {
    files.directory({ path: at('dir') });
    files.put({ dest: at('dir/a'), content: 'a', onSuccess });
    files.put({ dest: at('dir/b'), content: 'b' });
  });
  expect(report.operations[2].commands).toEqual([`write ${at('elsewhere/b')}`]);
});

test('a local file that changes before its turn is sent as it then is', async () => {
  const [at, local] = [folder(), folder({ source: 'early' })];
  await run(() => {
    four(at, { onSuccess: () => writeFileSync(local('source'), 'later!') })();
    files.put({ src: local('source'), dest: at('e') });
  });
  expect([read(at('e')), workspaces(at)]).toEqual(['later!', []]);
});

test('a step with nothing to do is not judged on old facts', async () => {
  const at = folder({ b2: 'right' });
  onTestFinished(() => void vi.restoreAllMocks());
  const onSuccess = () => {
    writeFileSync(at('b2'), 'wrong');
    const now = Performance.prototype.now.bind(performance);
    vi.spyOn(performance, 'now').mockImplementation(() => now() + 6000);
  };
  await run(() => {
    files.put({ dest: at('a'), content: 'a', onSuccess });
    for (const name of ['b2', 'c', 'd']) files.put({ dest: at(name), content: 'right' });
  });
  expect([read(at('b2')), workspaces(at)]).toEqual(['right', []]);
});

test.each([
  ['a failure', () => ({ onSuccess: () => Promise.reject(new Error('no')) }), ['a', 'b']],
  ['a stop', () => ({ onSuccess: ({ state }) => state.interrupt() }), ['a', 'b']],
  [
    'a skipped step',
    () => ({
      if: (
        (calls = 0) =>
        () =>
          ++calls < 3
      )(),
    }),
    ['a', 'c', 'd'],
  ],
])('after %s, nothing staged is left', async (_, second, made) => {
  const at = folder();
  const { stagings } = await watched(four(at, second()));
  expect([stagings, readdirSync(at())]).toEqual([1, made]);
});

test('if staging fails, the steps before the failing one happen, and those after it do not', async () => {
  const at = folder();
  const report = await run(() => {
    four(at, { user: 'no-such-user' })();
  });
  expect([statuses(report), readdirSync(at())]).toEqual([['changed', 'failed', 'skipped', 'skipped'], ['a']]);
});

test.each(['mv', 'chmod'])('a %s that succeeds and does nothing is caught', async (tool) => {
  const at = folder();
  const report = await run(four(at, {}, { env: standIns({ [tool]: 'exit 0' }) }));
  expect([report.operations[0].error, workspaces(at)]).toEqual([expect.stringContaining('does not hold'), []]);
});

test('the next run clears what a killed one had staged', async () => {
  const at = folder();
  const deploy = () => {
    files.directory({ path: at('dir') });
    for (const name of NAMES) files.put({ dest: at(`dir/${name}`), content: name });
  };
  const env = standIns({
    rm: 'exit 1',
    mv: `mv "$@"; kill -KILL $(ls -A ${at()} | sed -n 's/^\\.fig-deploy\\.[^.]*\\.\\([0-9]*\\).*/\\1/p')`,
  });
  expect((await run(() => task('Killed', { env }, deploy))).status).toBe('failed');
  expect(workspaces(at)).toHaveLength(1);
  await run(deploy);
  expect([readdirSync(at()), readdirSync(at('dir'))]).toEqual([['dir'], NAMES]);
});

test('commits that shared a request are reported after a stop, and none runs past one that is refused', async () => {
  const at = folder();
  let state;
  const config = {
    beforeDeploy: (context) => ({ state } = context),
    callbacks: { operationEnd: () => state.interrupt() },
  };
  const stopped = await run(four(at), { config });
  expect([statuses(stopped), readdirSync(at())]).toEqual([['changed', 'changed', 'changed', 'changed'], NAMES]);

  const other = folder();
  const env = standIns({ mv: `mv "$@"; mkdir -p ${other('c')}` });
  const failed = await run(four(other, {}, { env }));
  expect([statuses(failed), readdirSync(other())]).toEqual([
    ['changed', 'changed', 'failed', 'skipped'],
    ['a', 'b', 'c'],
  ]);
});

test('hosts stay in lockstep', async () => {
  const at = folder({ 'one/': '', 'two/': '' });
  const seen = [];
  const callbacks = {
    operationEnd: () =>
      seen.push(['one', 'two'].map((host) => readdirSync(at(host)).filter((name) => NAMES.includes(name)).length)),
  };
  const state = new State(new Inventory(['one', 'two'].map((name) => [name, { connect_to: '@local' }])), { callbacks });
  addDeploy(state, ({ host }) => four((name) => at(`${host.name}/${name}`))());
  await runOps(state);
  expect(seen).toEqual([1, 2, 3, 4].map((count) => [count, count]));
});

test('random deploys give the same results and the same tree, staged or not', async () => {
  const name = fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f');
  const path = fc.oneof(
    name,
    name.map((each) => `dir/${each}`),
    name.map((each) => `dir/sub/${each}`),
  );
  const mode = fc.constantFrom(undefined, '600', '2755', 'g+w');
  const step = fc.oneof(
    fc.record({ op: fc.constantFrom('put', 'put', 'line', 'file', 'link'), path, mode, text: name }),
    fc.record({ op: fc.constant('directory'), path: fc.constantFrom('dir', 'dir/sub', 'other'), mode }),
  );
  let staged = 0;
  const same = async (steps, early) => {
    const results = [];
    for (const globals of [{}, UNSTAGED]) {
      const at = folder();
      if (early) mkdirSync(at('dir/sub'), { recursive: true });
      const call = ({ op, path, mode, text }) => {
        if (op === 'put') files.put({ dest: at(path), content: text, mode });
        else if (op === 'line') files.line({ path: at(path), line: text, mode });
        else if (op === 'link') files.link({ path: at(path), target: text, force: true, forceBackup: false });
        else files[op]({ path: at(path), mode });
      };
      const { report, stagings } = await watched(() => task('All', globals, () => steps.forEach(call)));
      if (globals === UNSTAGED) expect(stagings).toBe(0);
      staged += stagings;
      const outcomes = report.operations.map(({ status, commands, changes }) => [status, commands, changes.length]);
      results.push([JSON.stringify(outcomes).replaceAll(at(), ''), describeTree(at())]);
    }
    expect(results[0]).toEqual(results[1]);
  };
  const property = fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 12, size: 'max' }), fc.boolean(), same);
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.FIG_TEST_RUNS ?? 20) });
  expect(staged).toBeGreaterThan(6);
}, 600_000);
