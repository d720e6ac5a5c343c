import { writeFileSync } from 'node:fs';
import { server } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasDocker, inventoryFile, output, project, startHost, type TestHost } from '../support/index.ts';
import { failure } from './checks.ts';

// A container shows the boot id of the machine that it runs on, so each start covers that with one of its own.
const NEW_BOOT_ID =
  'cat /proc/sys/kernel/random/uuid >/run/boot-id; mount --bind /run/boot-id /proc/sys/kernel/random/boot_id';

describe.skipIf(!hasDocker())('reboot', () => {
  let jump: TestHost;
  let target: TestHost;
  beforeAll(async () => {
    [jump, target] = await Promise.all([startHost(), startHost({ systemd: true })]);
    await target.sh(`${NEW_BOOT_ID}; sed -i '1a ${NEW_BOOT_ID}' /boot.sh
echo deploy:sudo-password | chpasswd; echo 'deploy ALL=(ALL) ALL' >/etc/sudoers.d/deploy`);
  });

  test('refuses a host that shares the kernel of this machine', async () => {
    expect(await failure(jump, () => server.reboot({ command: 'touch /ordered' }))).toContain('this very machine');
    await jump.sh('test ! -e /ordered');
  });

  test('fails if the command fails, or the boot id stays', async () => {
    expect(await failure(target, () => server.reboot({ command: 'echo no >&2; false' }))).toContain(
      'exited with code 1: no',
    );
    expect(await failure(target, () => server.reboot({ command: 'true', rebootTimeout: 0.1 }))).toContain(
      'old boot id',
    );
  });

  test('goes on after a reboot through a jump host, under sudo and locked again', async () => {
    const { ssh_key, ssh_port, ssh_config_file, ssh_known_hosts_file } = jump.ssh;
    writeFileSync(ssh_known_hosts_file, `target ${target.hostKey}\n`, { flag: 'a' });
    writeFileSync(
      ssh_config_file,
      `Host target\n ProxyJump deploy@127.0.0.1:${ssh_port}\nHost *\n User deploy\n IdentityFile ${ssh_key}\n UserKnownHostsFile ${ssh_known_hosts_file}\n`,
    );
    const p = project({
      'inventory.ts': inventoryFile({ all: { target: { ssh_config_file, sudoPassword: 'sudo-password' } } }),
      'deploy.ts': `import { server } from 'fig-deploy';
        export default () => {
          server.shell({ commands: 'cp /run/boot-id /root/before' });
          server.reboot({ interval: 0.2, rebootTimeout: 120 });
          server.shell({ commands: 'cp /run/boot-id /root/after; ls /proc/$(ls -d /dev/shm/.fig-deploy-run.* | cut -d. -f3)/stat' });
        };`,
    });
    // A stopped container's address may pass to another, so the jump host knows the name only while it runs.
    const point = (ip) => jump.write('/etc/hosts', ip && `${ip} target\n`);
    await point(target.ip);
    const powerCycle = async () => {
      await output(['docker', 'wait', target.id]);
      await point('');
      await output(['docker', 'start', target.id]);
      await point(
        await output(['docker', 'inspect', '-f', '{{.NetworkSettings.Networks.bridge.IPAddress}}', target.id]),
      );
    };
    const cycled = powerCycle();

    const { code, stderr, report } = await p.json(['inventory.ts', 'deploy.ts', '--sudo', '--lock']);
    expect(code, stderr).toBe(0);
    await cycled;
    expect(stderr).not.toContain('lock');
    expect(report.hosts[0].operations.map(({ status }) => status)).toEqual(['changed', 'changed', 'changed']);
    const [before, after, now] = (await target.sh('cat /root/before /root/after /run/boot-id')).split('\n');
    expect(after).toBe(now);
    expect(after).not.toBe(before);
  });
});
