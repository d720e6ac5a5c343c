import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  hasDocker,
  image,
  inventoryFile,
  output,
  type Project,
  project,
  repoPath,
  startHost,
  type TestHost,
} from '../support/index.ts';

const FOLDER = '/home/deploy/.local/state/fig-deploy/history-';
const DEPLOY = `import { files } from 'fig-deploy';
export default ({ host }) => {
  files.put({ name: 'Write the page', dest: '/tmp/page', content: String(host.data.text) });
};`;

describe.skipIf(!hasDocker())('history', () => {
  let debian: TestHost;
  let busybox: TestHost;
  let site: Project;

  beforeAll(async () => {
    [debian, busybox] = await Promise.all([startHost(), startHost({ image: 'busybox' })]);
    const inventory = inventoryFile({ web: { web1: { ...debian.ssh, sudo: true }, web2: busybox.ssh } });
    site = project({ 'inventory.ts': inventory, 'deploy.ts': DEPLOY });
    await git('init');
    await git('add', '.');
    await git('-c', 'user.name=T', '-c', 'user.email=t@example.com', 'commit', '-m', 'First');
  });

  const git = (...args) => output(['git', '-C', site.dir, ...args]);
  const cli = (...args) => site.run(['inventory.ts', ...args]);
  const json = async (...args) => (await site.json(['inventory.ts', ...args])).report;

  test('shows, for the fleet, the runs that changed a host or failed on it', async () => {
    expect((await cli('history')).stdout).toBe('No run is recorded for the connecting user.\n');
    await cli('deploy.ts', '--data', 'text=one');
    expect((await json('deploy.ts', '--data', 'text=one')).hosts.map(({ requests }) => requests)).toEqual([1, 1]);
    await cli('exec', '--limit', 'web2', '--', 'false');

    const commit = (await git('rev-parse', 'HEAD')).trim();
    const { stdout, code } = await cli('history');
    expect(code).toBe(0);
    expect(stdout.replace(/^\S+ \S+ UTC|by \S+@\S+ .*/gm, '*')).toBe(
      [
        '*  exec  *',
        '  web2  failed (1 failed)',
        '    failed  exec',
        '',
        `*  deploy.ts at ${commit.slice(0, 7)}  *`,
        '  web1, web2  ok (1 changed)',
        '    changed  Write the page  deploy.ts:3  /tmp/page',
        '',
      ].join('\n'),
    );
    expect(await debian.sh(`stat -c '%U %a' ${FOLDER}*/ ${FOLDER}*/*`)).toBe('deploy 700\ndeploy 600');

    site.write({ 'deploy.ts': `${DEPLOY}\n` });
    await cli('deploy.ts', '--data', 'text=two');
    expect((await json('history', '--limit', '1', '--limit', 'web2')).hosts).toMatchObject([
      { name: 'web2', history: [{ version: 1, deploy: 'deploy.ts', commit, dirty: true, status: 'ok' }] },
    ]);
    expect((await cli('history', '--limit', '0')).code).toBe(2);
  });

  test("a stored record opens, and a damaged one and another user's are named and left out", async () => {
    const name = '20261221T100000000Z-0123456789abcdef-0.json';
    const record = readFileSync(repoPath(`e2e/released/stored/history/${name}`));
    await busybox.sh(`rm -rf ${FOLDER}; mkdir -p ${FOLDER}; chown -R deploy /home/deploy/.local`);
    const script = `cd ${FOLDER}; cat >${name}; head -c 50 ${name} >cut.json; echo '{"version":2}' >later.json; ln -s ${name} link.json`;
    await busybox.sh(script, { user: 'deploy', stdin: record });
    await busybox.write(`${FOLDER}/theirs.json`, record);

    const { hosts, messages, exitCode } = await json('history', '--limit', 'web2');
    expect([exitCode, hosts[0].history]).toEqual([0, [JSON.parse(record.toString())]]);
    expect(messages.map(({ text }) => text.replace(`${FOLDER}/`, '').replace('. It is left out.', ''))).toEqual([
      'cut.json is damaged',
      'later.json is in format 2, and this fig-deploy reads 1',
      "link.json is not the connecting user's own",
      "theirs.json is not the connecting user's own",
    ]);

    await busybox.sh(`chown root ${FOLDER}; chmod 777 ${FOLDER}`);
    expect((await json('history', '--limit', 'web2')).hosts[0].history).toEqual([]);
    expect(await json('exec', '--limit', 'web2', '--', 'true')).toMatchObject({
      exitCode: 0,
      messages: [{ level: 'warning', text: expect.stringContaining('belongs to another user') }],
    });
  });

  test('an image that is built keeps neither a record nor a lock', async () => {
    const { stdout } = await site.run([`@docker/${await image('busybox')}`, 'deploy.ts', '--lock']);
    const [, built] = /Committed image (\S+)/.exec(stdout);
    const left = await output(['docker', 'run', '--rm', '--entrypoint=', built, 'find', '/root', '/tmp']).finally(() =>
      output(['docker', 'rmi', built]),
    );
    expect(left.trim().split('\n')).toEqual(['/root', '/tmp', '/tmp/page']);
  });
});

test.each(['history', 'history/deploy.ts'])('%s is still a deploy', async (path) => {
  const { stdout } = await project({ [path]: "export default () => console.log('mine');" }).run(['@local', 'history']);
  expect(stdout).toContain('mine');
});
