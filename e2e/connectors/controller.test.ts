import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { CLI, hasDocker, inventoryFile, project, run, startHost, type TestHost } from '../support/index.ts';

const shellDeploy = (command) => `import { server } from 'fig-deploy';
  export default () => { server.shell({ commands: [${JSON.stringify(command)}] }); };`;

/** Starts the command as a terminal would: as the leader of a process group. */
function startInGroup({ dir }, inventory) {
  const child = spawn(process.execPath, [CLI, inventory, 'deploy.ts'], { cwd: dir, detached: true, stdio: 'ignore' });
  return { pid: child.pid, exitCode: once(child, 'exit').then(([code]) => code) };
}

const eventually = (probe) => expect.poll(probe, { timeout: 30_000, interval: 50 });

test("a connector of the user's own works from an inventory file", async () => {
  const p = project({
    'inventory.ts': `import { connector, spawnPipe } from 'fig-deploy';
      connector({
        name: 'tagged',
        connect: ({ target }) => ({ open: (command, options) => spawnPipe(['env', 'TAG=' + target, ...command], options) }),
      });
      export const all = ['@tagged/blue'];`,
  });
  expect(await p.run(['inventory.ts', 'exec', '--', 'echo "is $TAG"'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('is blue'),
  });
});

test('on @local, Ctrl-C lets the running command finish', async () => {
  const p = project({ 'deploy.ts': shellDeploy('touch started; sleep 0.5; touch finished') });
  const { pid, exitCode } = startInGroup(p, '@local');
  await eventually(() => existsSync(p.path('started'))).toBe(true);
  process.kill(-pid, 'SIGINT');
  expect(await exitCode).toBe(130);
  expect(existsSync(p.path('finished'))).toBe(true);
});

describe.runIf(process.platform === 'linux')('on @local', () => {
  const isRunning = (pid) => existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const pidsIn = (path) => (existsSync(path) ? readFileSync(path, 'utf8').match(/\d+/g) : null) ?? [];

  test('SIGTERM ends a run whose shell is never heard from, and all that it has started', async () => {
    const p = project();
    writeFileSync(p.path('dd'), '#!/bin/sh\n[ "$1" != --version ] || exit\necho $$ >>pids; exec sleep 600\n', {
      mode: 0o755,
    });
    const running = p.run(['@local', 'exec', '--', 'true'], { env: { PATH: `${p.dir}:${process.env.PATH}` } });
    await eventually(() => pidsIn(p.path('pids'))).toHaveLength(3);
    running.child.kill('SIGTERM');
    const { code, stdout, stderr } = await running;
    expect([code, stdout + stderr]).toEqual([130, expect.stringContaining('interrupted before the host had answered')]);
    await eventually(() => pidsIn(p.path('pids')).filter(isRunning)).toEqual([]);
  });

  test('a fact that prints without end is stopped at its limit', async () => {
    const p = project();
    const endless = 'sleep 600 & echo $! >pids; while :; do head -c 30000000 /dev/zero; sleep 0.1; done';
    const { code, stdout, stderr } = await p.run(['@local', 'fact', 'server.Command', `command=${endless}`]);
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('printed more than 64 MiB')]);
    expect(pidsIn(p.path('pids')).map(isRunning)).toEqual([false]);
  });
});

describe.skipIf(!hasDocker())('the controller', () => {
  let host: TestHost;
  beforeAll(async () => {
    host = await startHost();
  });

  test('at Ctrl-C, keeps its ssh and docker processes until their commands finish', async () => {
    const p = project({
      'inventory.ts': inventoryFile({ all: { web: { ...host.ssh, ssh_transport: 'openssh' }, [host.docker]: {} } }),
      'deploy.ts': shellDeploy('touch /tmp/started.$(id -un); until [ -e /tmp/go ]; do sleep 0.05; done; sleep 0.3'),
    });
    const running = run(['setsid', process.execPath, CLI, 'inventory.ts', 'deploy.ts', '--json'], { cwd: p.dir });
    await eventually(() => host.sh('ls /tmp | grep -c ^started || true')).toBe('2');
    process.kill(-running.child.pid, 'SIGINT');
    await host.sh('touch /tmp/go');
    const { code, stdout } = await running;
    expect(code).toBe(130);
    expect(JSON.parse(stdout).hosts.map(({ operations }) => operations[0].status)).toEqual(['changed', 'changed']);
  });

  test('when killed, leaves neither an ssh process nor a container', async () => {
    const containers = async () => (await run(['docker', 'ps', '-aq', '--filter', `ancestor=${base}`])).stdout;
    const sshRuns = async () => (await run(['pgrep', '-f', host.ssh.ssh_known_hosts_file])).code === 0;
    const base = (
      await run(['docker', 'commit', '--change', `LABEL test=${host.id}`, (await startHost({ image: 'busybox' })).id])
    ).stdout.trim();
    const p = project({
      'inventory.ts': inventoryFile({
        all: { web: { ...host.ssh, ssh_transport: 'openssh' }, [`@docker/${base}`]: {} },
      }),
      'deploy.ts': shellDeploy('touch /tmp/sleeping; sleep 600'),
    });
    const { pid } = startInGroup(p, 'inventory.ts');
    await eventually(async () => (await host.exec('test -e /tmp/sleeping')).code).toBe(0);
    expect([await sshRuns(), await containers()]).toEqual([true, expect.stringMatching(/\w/)]);
    process.kill(pid, 'SIGKILL');
    await eventually(sshRuns).toBe(false);
    await eventually(containers).toBe('');
    await run(['docker', 'rmi', base]);
  });

  test('exits by itself after a run through a jump host and a ProxyCommand, with a sudo password', async () => {
    await host.sh("echo 'deploy:some password' | chpasswd; echo 'deploy ALL=(nobody) PASSWD: ALL' >/etc/sudoers.d/z");
    const { ssh_port, ssh_key, ssh_known_hosts_file } = host.ssh;
    const p = project({
      config: `Host jump
          Port ${ssh_port}
        Host behind*
          ProxyJump jump
        Host proxied
          ProxyCommand ssh -F config -W %h:%p jump
        Host *
          HostName 127.0.0.1
          User deploy
          IdentityFile ${ssh_key}
          UserKnownHostsFile ${ssh_known_hosts_file}`,
      'inventory.ts': inventoryFile({ all: { behind1: {}, behind2: { ssh_transport: 'openssh' }, proxied: {} } }),
    });
    const args = ['inventory.ts', '--data', 'ssh_config_file=config', '--sudo', '--sudo-user', 'nobody'];
    const env = { FIG_DEPLOY_SUDO_PASSWORD: 'some password' };
    const { code, stdout } = await p.run([...args, 'exec', '--', 'id -un'], { env });
    expect([code, stdout.match(/nobody/g)?.length]).toEqual([0, 3]);
  });

  test('says what to raise when it runs out of file descriptors', async () => {
    const hosts = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`web${index}`, host.ssh]));
    const p = project({ 'inventory.ts': inventoryFile({ all: hosts }) });
    const limited = ['sh', '-c', 'ulimit -n 40; exec "$@"', 'sh', process.execPath, CLI];
    const { code, stdout, stderr } = await run([...limited, 'inventory.ts', 'exec', '--', 'true'], { cwd: p.dir });
    expect(code).toBe(1);
    expect(stdout + stderr).toContain('ulimit -n');
  });
});
