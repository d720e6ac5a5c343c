import { chmodSync, existsSync } from 'node:fs';
import { hostname, platform } from 'node:os';
import { expect, test } from 'vitest';
import { project } from '../support/index.ts';

test('debug-inventory shows where each value came from, and --limit does not alter which wins', async () => {
  const site = project({
    hosts:
      '[blue]\nh\n[amber]\nh\nother\n[blue:vars]\ncolor=blue\n[amber:vars]\ncolor=amber\nip={{ ansible_facts.ip }}',
  });
  const { report } = await site.json(['hosts', 'debug-inventory', '--limit', 'amber', '--data', 'n=1']);
  expect(report.hosts[0]).toEqual({
    name: 'h',
    groups: ['all', 'amber', 'blue'],
    data: { color: 'blue', n: 1 },
    sources: { color: 'hosts:7', ip: 'hosts:10', n: '--data' },
    errors: { ip: expect.stringContaining('is a gathered fact') },
  });
  const { stdout } = await site.run(['hosts', 'debug-inventory', '--limit', 'blue']);
  expect(stdout).toMatch(/^h {2}all, amber, blue\n {2}color +"blue" +hosts:7\n/);
});

test('an Ansible host runs locally under its own name; one that cannot be reached matters only if selected', async () => {
  const site = project({ hosts: 'me ansible_connection=local\nwin ansible_connection=winrm' });
  const { stdout } = await site.run(['hosts', 'exec', '--limit', 'me', '--', 'uname -n']);
  expect(stdout).toContain(`[me] ${hostname()}`);
  expect(await site.run(['hosts', 'exec', '--', 'true'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('winrm is not supported'),
  });
});

test('a source registered in config.ts works on the command line', async () => {
  const site = project({
    'config.ts': `import { inventorySource } from 'fig-deploy';
      inventorySource({ name: 'rack', load: ({ target }) => ['node-' + target] });`,
  });
  expect((await site.json(['@rack/3', 'debug-inventory'])).report.hosts).toMatchObject([
    { name: 'node-3', groups: ['all', 'rack'] },
  ]);
});

test('run: a platform wins over a profile, and a profile over all', async () => {
  const site = project({
    'deploys/profiles.ts': `
      export const work = { match: { hostname: ${JSON.stringify(hostname())} } };
      export const here = { match: { platform: '${platform()}' }, data: { c: 'platform' } };
      export const away = { match: { hostname: /^no such machine$/ }, data: { a: 'away' } };`,
    'deploys/group_data/all.yml': '{a: all, b: all, c: all}',
    'deploys/group_data/work.yml': '{b: profile, c: profile}',
    'deploys/show/deploy.ts': `export default ({ host }) => console.log(host.groups.join(), Object.values(host.data).join());`,
  });
  expect((await site.run(['run', 'show'])).stdout).toContain('all,work,here all,profile,platform');
});

test('SIGTERM ends an inventory script that is still running', async () => {
  const site = project({
    script: "#!/bin/sh\ntrap 'touch ended; exit' TERM\ntouch started\nwhile [ -e script ]; do sleep 0.1; done\n",
  });
  chmodSync(site.path('script'), 0o755);
  const running = site.run(['./script', 'debug-inventory']);
  const appears = (name) => expect.poll(() => existsSync(site.path(name)), { timeout: 60_000 }).toBe(true);
  await appears('started');
  running.child.kill('SIGTERM');
  expect((await running).code).toBe(130);
  await appears('ended');
});
