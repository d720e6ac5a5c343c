import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { files, operation, server, sh } from 'fig-deploy';
import { describe, expect, test } from 'vitest';
import { converge, describeTree, folder, run, runApproved, statuses } from './harness.ts';

type At = ReturnType<typeof folder>;

const layout = () => folder({ 'src/a': 'new', 'src/b': 'new', 't.j2': 'new', 'dest/a': 'old', 'dest/dir/f': '' });
const sync = (at: At) => files.sync({ src: at('src'), dest: at('dest'), delete: true });
const rsync = (at: At) => files.rsync({ src: at('src/'), dest: at('dest'), flags: '-rc', delete: true });
const put = (at: At) => files.put({ src: at('src/a'), dest: at('dest/a') });
const template = (at: At) => files.template({ src: at('t.j2'), dest: at('dest/a') });

const DRIFTS: [string, (at: At) => unknown, string, string][] = [
  ['put, over other content', put, 'dest/a', 'write /dest/a (not as planned)'],
  ['put, from another source', put, 'src/a', 'write /dest/a (not as planned)'],
  ['template', template, 't.j2', 'write /dest/a (not as planned)'],
  ['line', (at) => files.line({ path: at('dest/a'), line: 'x' }), 'dest/a', 'write /dest/a (not as planned)'],
  ['sync, with a new stray', sync, 'dest/report', 'remove /dest/report'],
  ['sync, with more in a stray', sync, 'dest/dir/report', 'remove /dest/dir/report'],
  ['sync, over other content', sync, 'dest/a', 'write /dest/a (not as planned)'],
  ['sync, from another source', sync, 'src/b', 'write /dest/b (not as planned)'],
  ['sync, with a new source', sync, 'src/c', 'write /dest/c'],
  ['remove', (at) => files.remove({ path: at('dest'), recursive: true }), 'dest/dir/new', 'remove /dest/dir/new'],
  ['directory', (at) => files.directory({ path: at('dest'), present: false }), 'dest/new', 'remove /dest/new'],
  ['rename', (at) => files.rename({ src: at('src'), dest: at('dest'), overwrite: true }), 'dest/n', 'remove /dest/n'],
  ['copy', (at) => files.copy({ src: at('src/b'), dest: at('dest') }), 'src/b', 'write /dest/b (not as planned)'],
  [
    'permissions',
    (at) => files.permissions({ path: at('dest'), mode: '700', recursive: true }),
    'dest/new',
    'set the mode of /dest/new to 700',
  ],
];
if (!spawnSync('rsync', ['--version']).error) {
  DRIFTS.push(
    ['rsync, with a new stray', rsync, 'dest/report', 'remove report in /dest'],
    ['rsync, from another source', rsync, 'src/b', 'add b in /dest (not as planned)'],
  );
}

describe('an approval', () => {
  test.each(DRIFTS)('does not cover %s', async (_name, operate, changed, difference) => {
    const at = layout();
    let before: unknown;
    const { asked } = await runApproved(
      () => void operate(at),
      {},
      () => {
        writeFileSync(at(changed), 'odd');
        before = describeTree(at());
      },
    );
    expect(asked[0]?.replaceAll(at(), '')).toBe(difference);
    expect(describeTree(at())).toEqual(before);
  });

  test.each([
    ['put', put, 'src/a'],
    ['template', template, 't.j2'],
    ['sync', sync, 'src/a'],
  ])('holds a provisional %s to its local files', async (_name, operate, changed) => {
    const at = layout();
    const precondition = () => !void writeFileSync(at(changed), 'odd');
    const { asked } = await runApproved(() => void [server.shell({ commands: 'true', precondition }), operate(at)]);
    expect(asked).toEqual([expect.stringContaining('send the local')]);
    expect(describeTree(at())['dest/a']).toBe('644 old');
  });

  test('covers less to do', async () => {
    const at = layout();
    const { asked } = await runApproved(
      () => void sync(at),
      {},
      () => {
        writeFileSync(at('dest/a'), 'new');
        rmSync(at('dest/dir/f'));
      },
    );
    expect([asked, describeTree(at('dest'))]).toEqual([[], describeTree(at('src'))]);
  });

  test("covers a template's random choice, which differs from file to file and from run to run", async () => {
    const at = folder();
    const content = '{% for _ in range(9) %}{{ range(1000)|random }} {% endfor %}';
    const texts = new Set();
    for (const _ of [1, 2]) {
      const { asked } = await runApproved(
        () => void ['a', 'b'].map((name) => files.template({ content, dest: at(name) })),
      );
      expect(asked).toEqual([]);
      for (const text of Object.values(describeTree(at()))) texts.add(text);
    }
    expect(texts.size).toBe(4);
  });

  test('covers backups, whatever time is in their names', async () => {
    const at = layout();
    const { asked, report } = await runApproved(() => {
      files.line({ path: at('dest/a'), line: 'x', backup: true });
      files.link({ path: at('dest/dir'), target: 'a', force: true });
      files.remove({ path: at('dest'), recursive: true });
    });
    expect([asked, statuses(report)]).toEqual([[], ['changed', 'changed', 'changed']]);
  });

  test('covers the use and removal of what no plan can know', async () => {
    const at = layout();
    execFileSync('tar', ['-cf', at('a.tar'), '-C', at('src'), '.']);
    const { asked, report } = await runApproved(() => {
      files.download({ src: `file://${at('a.tar')}`, dest: at('got.tar') });
      files.rename({ src: at('got.tar'), dest: at('moved.tar') });
      files.copy({ src: at('moved.tar'), dest: at('dest') });
      files.unarchive({ src: at('moved.tar'), remoteSrc: true, dest: at('build/in') });
      files.remove({ path: at('build'), recursive: true });
    });
    expect([asked, statuses(report)]).toEqual([[], Array(5).fill('changed')]);
  });
});

test('a step is provisional only where its path really leads to what a command touches', async () => {
  const at = folder({ 'built/f': '', 'other/f': '' });
  execFileSync('ln', ['-s', 'built', at('link')]);
  const build = operation({ name: 'test.build', touches: [at('built')], plan: () => [sh`true`] });
  const { operations } = await run(
    () => void [build(), ...['other/f', 'link/f'].map((path) => files.file({ path, chdir: at() }))],
    { dry: true },
  );
  expect(operations.map(({ provisional }) => Boolean(provisional))).toEqual([false, false, true]);
});

test('a change is readable only if every user may read both sides', async () => {
  const at = folder({ 'src/open': '', 'src/shut/f': '', 'closed/f': '', private: '', public: '' });
  chmodSync(at(), 0o755);
  for (const name of ['closed', 'src/shut', 'private']) chmodSync(at(name), 0o750);
  const { dry } = await converge(() => {
    files.put({ content: 'x', dest: at('new/f') });
    files.put({ content: 'x', dest: at('closed/f') });
    files.put({ content: 'x', dest: at('private'), mode: '644' });
    files.put({ content: 'x', dest: at('public'), mode: '640' });
    files.sync({ src: at('src'), dest: at('synced') });
  });
  const changes = dry.operations.flatMap((each) => each.changes);
  const readable = changes.flatMap((change) => (change.kind === 'content' && change.readable ? change.path : []));
  // On macOS the temporary folder is private.
  expect(readable).toEqual(process.platform === 'linux' ? [at('new/f'), at('synced/open')] : []);
});
