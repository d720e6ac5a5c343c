import { existsSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, named, project, repoPath, run } from '../support/index.ts';
import { deployFile, fleet } from './fleet.ts';

const inventory = fleet({ web: ['web1', 'web2'], db: ['db1'] });
const touch = deployFile(`files.file({ name: 'Mark', path: host.name.slice(6) });`);

test('prints its version and its help', async () => {
  const p = project();
  const { version } = JSON.parse(readFileSync(repoPath('package.json'), 'utf8'));
  expect((await p.run(['--version'])).stdout).toBe(`${version}\n`);
  expect(await p.run(['--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('--fail-percent <n>') });
  expect(await p.run([])).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('Usage') });
});

test.each([
  ['inventory.ts deploy.ts --dry=yes', '--dry takes no value'],
  ['inventory.ts deploy.ts --dry false', 'There is no deploy file false'],
  ['inventory.ts --dyr deploy.ts', 'Unknown option --dyr. Did you mean "--dry"?'],
  ['inventory.ts deploy.ts --limit wbe', 'Did you mean "web"?'],
  ['inventory.ts deploy.ts --limit web --exclude web', 'leave no host'],
  ['inventory.ts deploy.ts --step', 'must be a terminal'],
  ['inventory.ts deploy.ts --key id', '--key id: there is no such file'],
  ['doc files.pt', 'Did you mean "files.put"?'],
  ['inventory.ts deplyo.ts', 'Did you mean "deploy.ts"?'],
  ['deploy.ts inventory.ts', 'The inventory comes first'],
  ['deploy.ts', 'fig-deploy run deploy.ts'],
  ['inventory.ts exec ls -l', 'goes after --'],
  ['inventory.ts exec --only x -- touch web1', '--only does not apply to exec'],
  ['inventory.ts files.fiel path=web1', 'Did you mean "files.file"?'],
  ['inventory.ts files.file path=web1 mdoe=600', 'Did you mean "mode"?'],
])('refuses %s', async (line, message) => {
  const p = project({ 'inventory.ts': inventory, 'deploy.ts': touch });
  const { code, report, stderr } = await p.json(line.split(' '));
  expect(stderr).toContain(message);
  expect(code).toBe(2);
  expect(report).toMatchObject({
    version: 1,
    ok: false,
    hosts: [],
    error: { message: expect.stringContaining(message) },
  });
  expect(existsSync(p.path('web1'))).toBe(false);
});

test('--check finds drift and changes nothing, and --limit, --exclude and --chdir choose where it is mended', async () => {
  const p = project({ 'site/inventory.ts': inventory, 'site/deploy.ts': touch });
  const line = ['--chdir', 'site', 'inventory.ts', 'deploy.ts'];
  const marked = () => ['web1', 'web2', 'db1'].filter((name) => existsSync(p.path(`site/${name}`)));
  expect(await p.run([...line, '--check'])).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('3 hosts would change'),
  });
  expect(marked()).toEqual([]);
  expect((await p.run([...line, '--limit', 'web,*db?', '--exclude', '*2'])).code).toBe(0);
  expect(marked()).toEqual(['web1', 'db1']);
  expect((await p.run([...line, '--check', '--limit', 'db'])).code).toBe(0);
});

test('shards cover every host once', async () => {
  const p = project({ 'deploy.ts': deployFile(''), 'inventory.ts': inventory });
  const parts = await Promise.all(
    ['1/2', '2/2'].map((shard) => p.json(['inventory.ts', 'deploy.ts', '--shard', shard])),
  );
  expect(parts.map(({ code }) => code)).toEqual([0, 0]);
  expect(parts.flatMap(({ report }) => report.hosts.map(({ name }) => name)).sort()).toEqual([
    '@here/db1',
    '@here/web1',
    '@here/web2',
  ]);
});

test('--only, --skip and --start-at give their reasons, and --debug-operations runs nothing', async () => {
  const p = project({
    'deploy.ts': deployFile(
      ['a', 'b', 'c', 'd'].map((name) => `files.file({ name: '${name}', path: '${name}' });`).join('\n'),
    ),
  });
  expect((await p.run(['@local', 'deploy.ts', '--debug-operations'])).stdout).toMatch(
    /^2 +b +files.file +deploy.ts:4 +@local$/m,
  );
  const { stdout } = await p.run([
    '@local',
    'deploy.ts',
    '--start-at',
    'b',
    '--skip',
    'c',
    '--only',
    'b',
    '--only',
    'a',
  ]);
  expect(stdout).toMatch(
    /skipped +a +\(before --start-at b\)\nchanged +b\nskipped +c +\(--skip c\)\nskipped +d +\(not selected by --only\)/,
  );
  expect(['a', 'b', 'c', 'd'].filter((name) => existsSync(p.path(name)))).toEqual(['b']);
});

test('exec takes one word as a shell line, and several as exactly those arguments', async () => {
  const p = project({ 'inventory.ts': inventory });
  const words = await p.run(['@local', 'exec', '--', 'printf', '<%s>', '1.10', 'a b', '$HOME', '', '--json', '--']);
  expect(words).toMatchObject({ code: 0, stdout: '[@local] <1.10><a b><$HOME><><--json><-->\n', stderr: '' });
  const line = await p.run(['inventory.ts', 'exec', '--limit', 'web', '--', 'echo a | tr a b; echo c >&2; exit 7']);
  expect(line.stdout.split('\n').sort()).toEqual(['', '[@here/web1] b', '[@here/web2] b']);
  expect(line).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/web1] c\n.*web1, @here\/web2: The command exited with code 7/s),
  });
  expect((await p.run(['@local', 'exec', '--dry', '--', 'touch x'])).stdout).toContain('touch x');
  expect((await p.run(['help', '@local', 'exec', '--', 'sh', '-c', 'touch x'])).stdout).toContain('Usage');
  expect(existsSync(p.path('x'))).toBe(false);
});

test('exec shows a line while the command still runs', async () => {
  const p = project();
  const running = p.run(['@local', 'exec', '--', 'echo first; until [ -e seen ]; do sleep 0.05; done; echo second']);
  running.child.stdout?.once('data', () => p.write({ seen: '' }));
  expect((await running).stdout).toBe('[@local] first\n[@local] second\n');
});

test('reads the arguments of an operation and of a fact by their schemas', async () => {
  const p = project({
    'own.ts': `import { arg, fact, sh } from 'fig-deploy';
      export const Twice = fact({ name: 'Twice', args: { n: arg.number() }, command: ({ n }) => sh\`echo \${n * 2}\`, process: ([n]) => Number(n) });`,
  });
  expect(
    named((await p.json(['@local', 'files.directory', 'path=1.10', 'mode=750', 'name=Make'])).report, 'changed'),
  ).toEqual(['Make']);
  expect(statSync(p.path('1.10')).mode & 0o777).toBe(0o750);
  expect((await p.run(['@local', 'server.shell', 'commands=echo a', 'commands=echo b'])).stdout).toMatch(
    /\| a\n.*\| b\n/,
  );
  const { report } = await p.json(['@local', 'fact', 'own.ts:Twice', 'n=21', 'files.Directory', 'path=1.10']);
  expect(report.hosts[0]?.facts).toMatchObject({ 'own.ts:Twice': 42, 'files.Directory': { mode: '750' } });
  expect((await p.run(['@local', 'fact', 'own.ts:Twice', 'n=2'])).stdout).toBe('[@local] 4\n');
});

test("flags win over a deploy's config, which wins over config.ts and holds for that deploy alone", async () => {
  const echo = `server.shell({ commands: 'echo $A$B' });`;
  const p = project({
    'config.ts': `export const ENV = { A: 'a', B: 'b' }; export const PARALLEL = 5; export const FAIL_PERCENT = 5;
      export const beforeConnect = ({ state: { config } }) => console.log('first', config.PARALLEL, config.FAIL_PERCENT);`,
    'one.ts': deployFile(
      echo,
      `export const config = { ENV: { B: 'B' }, PARALLEL: 6, FAIL_PERCENT: 6, beforeConnect: () => console.log('second') };`,
    ),
    'two.ts': deployFile(`${echo} console.log(JSON.stringify(host.data));`),
    id: '',
  });
  const { report, stderr } = await p.json(
    '@local one.ts two.ts --parallel 7 --data v=1.10 --data n=2 --user u --port 22 --key id'.split(' '),
  );
  expect(report.hosts[0]?.operations.map(({ stdout }) => stdout)).toEqual(['aB\n', 'ab\n']);
  const [first, second, data = ''] = stderr.split('\n');
  expect([first, second]).toEqual(['first 7 6', 'second']);
  expect(JSON.parse(data)).toEqual({ v: '1.10', n: 2, ssh_user: 'u', ssh_port: 22, ssh_key: p.path('id') });
  expect((await p.json(['@local', 'debug-inventory', '--sudo-user', 'app'])).report.hosts[0]?.data).toEqual({
    sudo: true,
    sudoUser: 'app',
  });
});

test.each([
  ['{ SUOD: true }', 'deploy.ts  config: unknown argument "SUOD". Did you mean "SUDO"?'],
  [`{ REQUIRE_FIG_DEPLOY_VERSION: '>=99', NEW_KEY: 1 }`, 'needs fig-deploy >=99'],
  [`{ REQUIRE_PACKAGES: ['@a/b@^1', '@a/b@^2'] }`, 'needs the package @a/b@^2, but 1.2.0 is installed'],
])('refuses the config %s', async (config, message) => {
  const p = project({
    'deploy.ts': deployFile('', `export const config = ${config};`),
    'node_modules/@a/b/package.json': '{ "version": "1.2.0" }',
  });
  expect(await p.run(['@local', 'deploy.ts'])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test('doc prints the modules, one operation, and a fact with its types', async () => {
  const p = project();
  const [index, put, fact] = await Promise.all([
    p.run(['doc']),
    p.run(['doc', 'files.put']),
    p.json(['doc', 'facts.crontab.Crontab']),
  ]);
  expect(index.stdout).toMatch(/^ {2}crontab\n +crontab, Crontab$/m);
  expect(put.stdout).toMatch(/^files\.put\n.*\n {2}dest {2}string, required\n.*\n {4}files\.put\(/s);
  expect(put.stdout).not.toMatch(/```|files\.rename\n/);
  expect(fact.report.markdown).toMatch(/^### crontab\.Crontab\n.*### CronJob\n/s);
});

test('completes commands, operations, arguments, options and files in bash', async () => {
  const p = project({ 'inventory.ts': '' });
  const script = `fig-deploy() { "${process.execPath}" "${CLI}" "$@"; }
    eval "$(fig-deploy completion bash)"
    try() { COMP_WORDS=(fig-deploy "$@"); COMP_CWORD=$#; _fig_deploy fig-deploy; echo "\${COMPREPLY[*]}"; }
    try in; try x files.dir; try x files.directory pa; try x exec --li`;
  expect((await run(['bash', '-c', script], { cwd: p.dir })).stdout).toBe(
    'inventory.ts init\nfiles.directory\npath=\n--limit\n',
  );
});
