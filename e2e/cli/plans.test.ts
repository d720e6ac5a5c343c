import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { named, project } from '../support/index.ts';
import { deployFile } from './fleet.ts';

const DEPLOY = ['@local', 'deploy.ts'];
const read = (p, path) => readFileSync(p.path(path), 'utf8');

function site() {
  return project({
    'deploy.ts': deployFile(`
      files.sync({ src: 'site', dest: 'host/www', delete: true });
      files.put({ dest: 'host/app.conf', content: 'workers 4\\n' });
      files.put({ src: 'motd', dest: 'host/motd' });
      files.template({ src: 't.j2', dest: 'host/t' });
      files.line({ path: 'host/lines', line: 'mine' });`),
    'site/index.html': 'index\n',
    'site/about.html': 'about\n',
    motd: 'reviewed text\n',
    't.j2': 'reviewed {{ 1 + 1 }}\n',
    'host/www/index.html': 'index\n',
    'host/www/old.html': 'old\n',
    'host/app.conf': 'workers 4\n',
    'host/lines': 'a\n',
  });
}

test('a saved plan is applied, also when part of it has been done meanwhile', async () => {
  const p = site();
  const saving = await p.run([...DEPLOY, '--save-plan', 'plan.json']);
  expect([saving.code, existsSync(p.path('host/motd'))]).toEqual([0, false]);
  expect(saving.stdout).toMatch(/remove \S+\/old\.html\n.*4 would change/s);
  expect(read(p, 'plan.json')).not.toContain('reviewed');
  rmSync(p.path('host/www/old.html'));
  p.write({ 'host/motd': 'reviewed text\n' });
  const { code, report } = await p.json([...DEPLOY, '--plan', 'plan.json']);
  expect([code, named(report, 'changed').length]).toEqual([0, 3]);
  expect([readdirSync(p.path('host/www')), read(p, 'host/lines')]).toEqual([['about.html', 'index.html'], 'a\nmine\n']);
});

test.each([
  ['host/www/report.pdf', /remove .*report\.pdf/],
  ['host/app.conf', /write .*app\.conf/],
  ['host/lines', /lines \(not as planned\)/],
  ['motd', /motd \(not as planned\)/],
  ['t.j2', /host\/t \(not as planned\)/],
  ['site/about.html', /about\.html \(not as planned\)/],
])('after %s has changed, --plan exits 2 and changes nothing', async (path, expected) => {
  const p = site();
  await p.run([...DEPLOY, '--save-plan', 'plan.json']);
  p.write({ [path]: 'not reviewed\n' });
  const { code, stderr, report } = await p.json([...DEPLOY, '--plan', 'plan.json']);
  expect([code, report.ok]).toEqual([2, false]);
  expect(stderr).toMatch(expected);
  expect([existsSync(p.path('host/www/old.html')), read(p, path)]).toEqual([true, 'not reviewed\n']);
});

test.each([
  [['--plan', 'missing.json'], /Cannot read the plan missing\.json/],
  [['--plan', 'motd'], /The plan motd is damaged/],
  [['--save-plan', 'deploy.ts'], /deploy\.ts exists and is not a saved plan/],
  [['--save-plan', 'no/such/folder'], /Cannot save the plan to no\/such\/folder/],
  [['--plan', 'a', '--save-plan', 'b'], /exclude each other/],
  [['--markdown'], /Add --dry/],
  [['--markdown', '--dry', '--json'], /exclude each other/],
])('%j is refused', async (flags, expected) => {
  const p = site();
  const { code, stderr } = await p.run([...DEPLOY, ...flags]);
  expect([code, existsSync(p.path('host/motd'))]).toEqual([2, false]);
  expect(stderr).toMatch(expected);
});

test('Markdown shows the content of public files only, and keeps text as text', async () => {
  const p = project({
    'deploy.ts': deployFile(`
      files.put({ name: 'A \`b\` <img src=x> @all', dest: 'public', content: 'open\\n\`\`\`\\n' + secret('hunter2') + '\\n', mode: '644' });
      files.put({ dest: 'private', content: 'closed\\n', mode: '640' });
      files.put({ dest: 'was-private', content: 'later\\n', mode: '644' });
      files.directory({ path: 'vault', mode: '700' });
      files.put({ dest: 'vault/inside', content: 'hidden\\n', mode: '644' });`),
    'was-private': 'earlier\n',
  });
  for (const folder of [p.dir, p.path('..')]) chmodSync(folder, 0o755);
  chmodSync(p.path('was-private'), 0o600);
  const { code, stdout } = await p.run([...DEPLOY, '--dry', '--markdown']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^## Plan for 1 host\n\n5 would change\.\n/);
  expect(stdout).toContain('**Change** `` A `b` <img src=x> @all `` on `@local`');
  expect(stdout).toMatch(/^````diff\n.*\+open\n\+```\n\+\*\*\*\n.*^````$/ms);
  expect(stdout).not.toMatch(/closed|earlier|later|hidden|hunter2/);
});

test('a pending handler is named, with its note, by a deploy that defines none', async () => {
  const p = project({
    'first.ts': `import { files, handler, server } from 'fig-deploy';
      const restart = handler('Restart app', () => { server.shell({ commands: 'true' }); });
      export default () => { files.put({ dest: 'conf', content: '1', notify: restart }); server.shell({ commands: 'false' }); };`,
    'deploy.ts': deployFile(`files.put({ dest: 'conf', content: '1' });`),
  });
  expect((await p.run(['@local', 'first.ts'])).code).toBe(1);
  const { code, report } = await p.json(DEPLOY);
  const [, note] = /"Restart app" is pending.* its note, (.*)\.$/.exec(report.messages[0].text);
  expect([code, report.hosts[0].requests, existsSync(note)]).toEqual([0, 1, true]);
});

test('an effect of an unknown kind makes what follows provisional, not a failure', async () => {
  const p = project({
    'deploy.ts': `import { files, operation, sh } from 'fig-deploy';
      const write = operation({ name: 'app.write', *plan() { yield sh\`echo a=1 >made\`.with({ effects: [{ kind: 'write', path: 'made' }] }); } });
      export default () => { write(); files.permissions({ path: 'made', mode: '600' }); files.file({ path: 'other' }); };`,
  });
  const { code, report } = await p.json([...DEPLOY, '--save-plan', 'plan.json']);
  expect(code).toBe(0);
  expect(report.hosts[0].operations).toMatchObject([{ unsettles: 1 }, { status: 'unknown' }, { provisional: true }]);
  expect((await p.run([...DEPLOY, '--plan', 'plan.json'])).code).toBe(0);
});

test('an operation after a timer or a fact that nobody awaits ends the run with its line', async () => {
  const p = project({
    'deploy.ts': `import { facts, files } from 'fig-deploy';
      export default ({ host }) => {
        files.put({ dest: 'a', content: 'a' });
        ['b'].forEach(async (dest) => {
          files.put({ dest, content: await host.getFact(facts.server.Hostname) });
        });
      };`,
    'timer.ts': deployFile(`files.file({ path: 'a' }); setTimeout(() => files.file({ path: 'b' }), 400);`),
  });
  for (const [file, line] of [
    ['deploy.ts', 5],
    ['timer.ts', ''],
  ]) {
    const { code, stderr } = await p.run(['@local', file]);
    expect([code, existsSync(p.path('a'))]).toEqual([2, false]);
    expect(stderr).toMatch(new RegExp(`^${file}:${line}.*was called after the function around it had ended`));
  }
});
