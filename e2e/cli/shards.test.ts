import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/index.ts';
import { deployFile, fleet } from './fleet.ts';

const HOSTS = ['web1', 'web2', 'web3', 'web4', 'web5'];

async function sharded(body, flags, hosts = HOSTS) {
  const p = project({ 'inventory.ts': fleet({ web: hosts }), 'deploy.ts': deployFile(body) });
  for (const folder of [p.dir, p.path('..')]) chmodSync(folder, 0o755);
  for (const index of [1, 2]) {
    const { stdout } = await p.run(['inventory.ts', 'deploy.ts', '--json', '--shard', `${index}/2`, ...flags]);
    p.write({ [`${index}.json`]: stdout });
  }
  return p;
}

test("the shards' plans merge into the plan of the whole fleet", async () => {
  const body = `files.put({ dest: 'open', content: 'public\\n', mode: '644' });
    files.put({ dest: 'closed', content: 'private\\n', mode: '600' });`;
  const p = await sharded(body, ['--check', '--diff']);
  const { code, stdout } = await p.run(['merge', '1.json', '2.json', '--markdown']);
  expect(code).toBe(3);
  expect(stdout).toMatch(/^## Plan for 5 hosts\n\n10 would change\./);
  expect([stdout.match(/\*\*Change\*\*/g).length, stdout.includes('+public'), stdout.includes('private')]).toEqual([
    2,
    true,
    false,
  ]);
  const { report } = await p.json(['merge', '1.json', '2.json']);
  expect([report.version, report.exitCode, report.hosts.length]).toEqual([1, 3, 5]);
});

test('their results merge into one summary, which fails if one did; runOnce is warned of', async () => {
  const p = await sharded(
    `server.shell({ name: 'Migrate', commands: 'true', runOnce: true });`,
    [],
    [...HOSTS, 'dead1'],
  );
  const { code, stdout } = await p.run(['merge', '1.json', '2.json']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/unreachable +@here\/dead1.*1 of 6 hosts failed; 2 of 6 hosts changed\.\n$/s);
  const { report } = await p.json(['merge', '1.json']);
  expect(report.messages[0].text).toMatch(/^deploy\.ts:3 {2}"Migrate" has runOnce.*each of the 2 shards/);

  p.write({ 'killed.json': '', 'other.json': '{}' });
  for (const [file, message] of [
    ['1.json', /in both/],
    ['killed.json', /cut short/],
    ['other.json', /is not what --json/],
  ])
    expect(await p.run(['merge', '1.json', file])).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test('a host named merge is still a host', async () => {
  const p = project({ 'deploy.ts': deployFile('') });
  const { report } = await p.json(['merge', 'deploy.ts', '--data', 'connect_to=@local']);
  expect(report.hosts).toMatchObject([{ name: 'merge', status: 'ok' }]);
});
