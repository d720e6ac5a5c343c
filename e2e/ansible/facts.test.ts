import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasDocker, hasTool, inventoryFile, project, startHost } from '../support/index.ts';
import { ansible, inventoryLine } from './real.ts';

const DUMP = `import { writeFileSync } from 'node:fs';
import { ansibleFacts, task } from 'fig-deploy';
// As in a play, a task's sudo does not decide who gathers.
export default () => task('Other', { sudo: true, sudoUser: 'nobody' }, async () => {
  writeFileSync('facts.json', JSON.stringify(await ansibleFacts()));
});`;

// What moves between two readings, and lists that Ansible gives in no fixed order.
function steady({ date_time, env, mounts, memory_mb, memfree_mb, swapfree_mb, uptime_seconds, interfaces, ...rest }) {
  return {
    ...rest,
    clock: [Object.keys(date_time).sort(), date_time.tz, date_time.tz_dst, date_time.tz_offset],
    env: [env.HOME, env.USER, env.SHELL, env.PATH],
    mounts: mounts
      .map(({ size_available, block_available, block_used, inode_available, inode_used, ...mount }) => mount)
      .sort((a, b) => a.mount.localeCompare(b.mount)),
    memory: [memory_mb.real.total, memory_mb.swap.total],
    interfaces: interfaces.toSorted(),
  };
}

describe.skipIf(!hasDocker() || !hasTool('ansible'))("Ansible's facts", () => {
  let host;
  beforeAll(async () => {
    host = await startHost({ hostname: 'web1.example.test', capabilities: ['NET_ADMIN'] });
    await host.sh(`ip link add br-app type bridge && ip link set br-app up
      ip addr add 192.0.2.1/26 brd + dev br-app && ip addr add 192.0.2.2/26 dev br-app
      ip addr add 198.51.100.1/24 dev br-app label br-app:x
      ln -sf /usr/share/zoneinfo/Europe/Oslo /etc/localtime
      mkdir -p /etc/ansible/facts.d && cd /etc/ansible/facts.d
      printf '[main]\\nRole = web\\n' >app.fact
      printf '#!/bin/sh\\necho "{\\\\"a\\\\": [1, true]}"\\n' >run.fact && chmod +x run.fact`);
  });

  test.each(['no', 'yes'])('equal those of setup, with become=%s', async (become) => {
    const p = project({ hosts: `${inventoryLine('web1', host)}[all:vars]\nansible_become=${become}`, 'dump.ts': DUMP });
    const printed = await ansible(['ansible', '-i', 'hosts', 'web1', '-m', 'setup'], p.dir);
    const theirs = JSON.parse(printed.slice(printed.indexOf('{'))).ansible_facts;
    expect(await p.run(['hosts', 'dump.ts', '-y'])).toMatchObject({ code: 0 });
    const ours = JSON.parse(readFileSync(p.path('facts.json'), 'utf8'));
    const same = Object.keys(ours).map((name) => [name, theirs[name === 'ansible_local' ? name : `ansible_${name}`]]);
    expect(steady(ours)).toEqual(steady(Object.fromEntries(same)));
    expect(Object.keys(ours)).toEqual(expect.arrayContaining(['br_app_x', 'fqdn', 'python', 'virtualization_type']));
    expect(Math.abs(ours.date_time.epoch - theirs.ansible_date_time.epoch)).toBeLessThan(300);
  });

  test('cost one request, and only when they are used', async () => {
    const requests = async (content) => {
      const p = project({
        hosts: inventoryLine('web1', host),
        'group_vars/all.yml': 'os: "{{ ansible_os_family }}"',
        'deploy.ts': `import { files } from 'fig-deploy';
export default () => { for (const n of 'ab') files.template({ dialect: 'ansible', content: '${content}', dest: '/tmp/' + n }); };`,
      });
      const { code, report } = await p.json(['hosts', 'deploy.ts', '--dry']);
      expect(code).toBe(0);
      return report.hosts[0].requests;
    };
    expect(await requests('{{ os }} {{ ansible_facts.memtotal_mb }}')).toBe((await requests('{{ ansible_port }}')) + 1);
  });
});

test.skipIf(!hasDocker())('on BusyBox, a fact that cannot be had is an error and the rest are there', async () => {
  const host = await startHost({ image: 'busybox', hostname: 'small' });
  const p = project({ 'inventory.ts': inventoryFile({ all: { small: host.ssh } }) });
  const write = (content) =>
    p.run(['inventory.ts', 'files.template', 'dialect=ansible', 'dest=/tmp/out', `content=x ${content}`, '-y']);
  const used =
    '{{ ansible_hostname }} {{ ansible_user_id }} {{ ansible_lo.ipv4.netmask }} {{ ansible_mounts | length > 0 }}';
  expect(await write(used)).toMatchObject({ code: 0 });
  expect(await host.sh('cat /tmp/out')).toBe('x small deploy 255.0.0.0 True');
  const refused = await write("{{ ansible_os_family | default('Debian') }}");
  expect(refused.stderr).toContain('ansible_os_family is not available');
  expect(refused.code).not.toBe(0);
});
