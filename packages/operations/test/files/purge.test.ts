import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { arg, atRuntime, files, operation, server, sh, stopHost, task } from 'fig-deploy';
import { expect, test } from 'vitest';
import { converge, describeTree, folder, run, runApproved, runWarned, statuses } from './harness.ts';

const namesIn = (path) => Object.keys(describeTree(path)).sort();
const holding = (...names) => folder(Object.fromEntries(names.map((name) => [name, 'x'])));

test('only what no step names is removed, and never through a link', async () => {
  const at = holding(
    ...['early', 'late', 'late.bak', 'skipped', 'made by sh', 'stray', '.hidden', '-rf', 'local-1'].map(
      (name) => `d/${name}`,
    ),
    ...['d/own/data', 'd/way/stray', 'd/old/deep/file', 'd/certs/a.pem', 'd/certs/a.txt', 'outside/file', 'sent'],
  );
  symlinkSync(at('outside'), at('d/link'));
  const { dry } = await converge(() => {
    files.file({ path: at('d/early'), mode: '600' });
    files.directory({ path: at('d/'), purge: true, keep: ['local-*', '*.pem'] });
    files.put({ dest: at('d/late'), content: 'y', backup: 'bak' });
    files.put({ dest: at('d/way/new'), content: 'y' });
    files.put({ src: at('sent'), dest: at('d/') });
    files.directory({ path: at('d/own'), mode: '700' });
    server.shell({ commands: sh`cat ${at('d/made by sh')}`.with({ touches: [] }), changedWhen: false });
    files.file({ path: at('d/skipped'), if: () => true });
  });
  const kept = [
    'certs',
    'certs/a.pem',
    'early',
    'late',
    'late.bak',
    'local-1',
    'made by sh',
    'own',
    'own/data',
    'sent',
    'skipped',
    'way',
    'way/new',
  ];
  expect(namesIn(at('d'))).toEqual(kept);
  expect(namesIn(at('outside'))).toEqual(['file']);
  expect(dry.operations[1]?.commands.toSorted()).toEqual(
    ['-rf', '.hidden', 'certs/a.txt', 'link', 'old', 'stray', 'way/stray'].map((name) => `remove ${at(`d/${name}`)}`),
  );
});

test('a step may name its file through a link, or relative to its own directory', async () => {
  const at = holding('d/a', 'd/b', 'd/c', 'd/e', 'd/stray');
  symlinkSync(at('d'), at('alias'));
  symlinkSync(at('d/b'), at('other-name'));
  await converge(() => {
    files.directory({ path: at('d'), purge: true });
    files.line({ path: at('alias/a'), line: 'x' });
    files.line({ path: at('other-name'), line: 'x' });
    files.line({ path: 'c', line: 'x', chdir: at('alias') });
    files.link({ path: at('enabled'), target: 'd/e' });
  });
  expect(namesIn(at('d'))).toEqual(['a', 'b', 'c', 'e']);
  expect((await run(() => void files.directory({ path: at('alias/'), purge: true }))).error).toContain('is a link');
});

test.each([{ only: ['Purge'] }, { skip: ['Write'] }, { startAt: 'Purge' }, {}])(
  'steps that %o leaves out still count',
  async (options) => {
    const at = holding('d/managed', 'd/stray');
    await run(() => {
      task('Write', () => void files.put({ dest: at('d/managed'), content: 'y', if: () => false }));
      task('Purge', () => void files.directory({ path: at('d'), purge: true }));
    }, options);
    expect(namesIn(at('d'))).toEqual(['managed']);
  },
);

test('a step that another host delegates counts, and nothing goes while that host is outside the limit', async () => {
  const at = holding('d/web', 'd/stray');
  const hosts = ['@local/lb', '@local/web'];
  const deploy = ({ host }) => {
    if (host.name === hosts[0]) files.directory({ path: at('d'), purge: true });
    else files.file({ path: at('d/web'), delegateTo: hosts[0] });
  };
  expect((await runWarned(deploy, { hosts, limit: [hosts[0]] })).warnings).toContain(
    'does not see all the steps of @local/web',
  );
  expect(namesIn(at('d'))).toEqual(['stray', 'web']);
  await run(deploy, { hosts });
  expect(namesIn(at('d'))).toEqual(['web']);
});

const hidden = operation({
  name: 'app.site',
  args: { parts: arg.list(arg.string()) },
  plan: ({ parts }) => files.file.plan({ path: parts.join('/') }),
});

test.each([
  ['sync', (at) => files.sync({ src: at('src'), dest: at('d') })],
  ['atRuntime', (at) => atRuntime('Late', () => void files.file({ path: at('d/a') }))],
  ['an operation that does not say what it touches', (at) => hidden({ parts: at('d/a').split('/') })],
  ['stopHost', () => stopHost('done')],
])('beside %s it only warns, unless forced', async (_, other) => {
  const at = holding('d/a', 'd/stray', 'src/a');
  const deploy = (options) => () => {
    files.directory({ path: at('d'), ...options });
    other(at);
  };
  expect((await runWarned(deploy({ purge: true }))).warnings).toMatch(/leaves (a, stray|stray, a) in/);
  expect(namesIn(at('d'))).toEqual(['a', 'stray']);
  await run(deploy({ purge: 'force', keep: 'a' }));
  expect(namesIn(at('d'))).toEqual(['a']);
});

test("a user's SSH keys count as managed, and do not stand in the way elsewhere", async () => {
  const at = holding('home/.ssh/authorized_keys', 'home/stray');
  const { warnings } = await runWarned(
    () => {
      server.userAuthorizedKeys({ user: 'nobody', publicKeys: [] });
      files.directory({ path: at('home/.ssh'), purge: true });
      files.directory({ path: at('home'), purge: true });
    },
    { skip: ['server.userAuthorizedKeys'] },
  );
  expect(warnings).toContain('leaves authorized_keys in');
  expect(namesIn(at('home'))).toEqual(['.ssh', '.ssh/authorized_keys']);
});

test('a path that appears after the plan is asked about again', async () => {
  const at = holding('d/old/file');
  const { asked } = await runApproved(
    () => void files.directory({ path: at('d'), purge: true }),
    {},
    () => {
      mkdirSync(at('d/new'));
      writeFileSync(at('d/old/new'), '');
    },
  );
  expect(asked.join('\n')).toMatch(/d\/new/);
  expect(asked.join('\n')).toMatch(/d\/old\/new/);
  expect(namesIn(at('d'))).toEqual(['new', 'old', 'old/file', 'old/new']);
});

test('a new directory, filled in a row and handed over, is purged of nothing', async () => {
  const at = folder();
  const { first } = await converge(() => {
    files.directory({ path: at('d'), purge: true, mode: 'u=rwX,go=', recursive: true });
    for (const name of 'abc') files.put({ dest: at(`d/${name}`), content: name, mode: '600' });
  });
  expect(statuses(first)).toHaveLength(4);
  expect(namesIn(at('d'))).toEqual(['a', 'b', 'c']);
});

test.each(['/', '~', '.', 'a/..'])('%s is not purged', async (path) => {
  await expect(run(() => void files.directory({ path, purge: true }), { dry: true })).rejects.toThrow(
    'refusing to purge',
  );
});
