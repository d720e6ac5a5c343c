import { randomBytes } from 'node:crypto';
import { chmodSync, mkdirSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect, newRun, SUDO } from '../../packages/connectors/test/connect.ts';
import { hasDocker, image, output, run, scratch, startHost, type TestHost } from '../support/index.ts';

const docker = (...args) => output(['docker', ...args]);
const exists = async (container) => (await run(['docker', 'container', 'inspect', container])).code === 0;

describe.skipIf(!hasDocker())('containers', () => {
  let tiny: TestHost;
  beforeAll(async () => {
    tiny = await startHost({ image: 'busybox' });
  });

  async function imageWith(...changes) {
    const id = await docker('commit', ...changes.flatMap((change) => ['--change', change]), tiny.id);
    onTestFinished(() => run(['docker', 'rmi', id]));
    return id;
  }

  test('@docker reaches a running container', async () => {
    const link = await connect(tiny.docker);
    const stdin = randomBytes(1 << 20);
    expect((await link.sh('cat >/srv/file', { stdin })).exitCode).toBe(0);
    expect((await tiny.read('/srv/file')).equals(stdin)).toBe(true);
    expect((await link.sh('[ -t 1 ] && echo terminal', { getPty: true })).out).toBe('terminal\n');
    expect((await link.sh('sleep 60', { timeout: 0.1 })).status).toBe('timeout');
    expect((await tiny.exec('ps | grep "[s]leep 60"')).code).toBe(1);
    expect((await link.sh('true', { identity: SUDO })).message).toContain('sudo is not installed');
  });

  test('@docker explains a stopped container, and a name that is nothing', async () => {
    const stopped = await docker('create', await image('busybox'), 'true');
    onTestFinished(() => docker('rm', stopped));
    await expect(connect(`@docker/${stopped}`)).rejects.toThrow('is not running');
    await expect(connect('@docker/Not_An_Image')).rejects.toThrow('There is no container Not_An_Image');
    await expect(connect('@docker/--help')).rejects.toThrow('does not name a container');
  });

  test.for([
    { Entrypoint: ['echo', 'a "b"'], Cmd: ['$c'] },
    { Entrypoint: ['true'], Cmd: [] },
    { Entrypoint: [], Cmd: ['id'] },
  ])('an image is committed with its own %j', async (config) => {
    const base = await imageWith(
      `ENTRYPOINT ${JSON.stringify(config.Entrypoint)}`,
      `CMD ${JSON.stringify(config.Cmd)}`,
    );
    const configOf = async (id) => {
      const { Entrypoint, Cmd } = JSON.parse(await docker('inspect', '--format', '{{json .Config}}', id));
      return { Entrypoint: Entrypoint ?? [], Cmd: Cmd ?? [] };
    };
    const deploy = newRun();
    const link = await deploy.connect(`@docker/${base}`);
    const container = (await link.sh('echo built >/srv/mark; hostname')).out.trim();
    await link.close('succeeded');
    const [id] = /sha256:\w+/.exec(deploy.messages[0]);
    onTestFinished(() => docker('rmi', id));
    expect(await configOf(id)).toEqual(await configOf(base));
    expect(await docker('run', '--rm', '--entrypoint', 'cat', id, '/srv/mark')).toBe('built');
    expect(await exists(container)).toBe(false);
  });

  test.for(['failed', 'read-only'])('a %s run commits nothing and leaves no container', async (outcome) => {
    const deploy = newRun();
    const link = await deploy.connect(`@docker/${await image('busybox')}`);
    const container = (await link.sh('hostname')).out.trim();
    expect(await exists(container)).toBe(true);
    await link.close(outcome);
    expect(deploy.messages).toEqual([]);
    expect(await exists(container)).toBe(false);
  });

  test.runIf(process.getuid() === 0)('@chroot runs in a directory tree', async () => {
    const root = scratch();
    await output(['sh', '-c', 'docker export "$1" | tar -xC "$2" bin etc', 'sh', tiny.id, root]);
    await expect(connect(`@chroot${root}`)).rejects.toThrow('has no /dev/null');
    mkdirSync(`${root}/dev`);
    await output(['mknod', '-m', '666', `${root}/dev/null`, 'c', '1', '3']);
    const link = await connect(`@chroot${root}`);
    expect((await link.sh('ls /; echo $HOME')).out).toBe('bin\ndev\netc\n/root\n');
    expect((await link.sh('while :; do :; done', { timeout: 0.1 })).status).toBe('timeout');
  });
});

describe.skipIf(!hasDocker())('engines on another machine', () => {
  let machine: TestHost;
  beforeAll(async () => {
    machine = await startHost({ image: 'tools', privileged: true });
    await machine.sh(`set -e
      dockerd --iptables=false --bridge=none >/var/log/dockerd.log 2>&1 &
      usermod -aG docker deploy
      sed -i '1i echo Welcome' /home/deploy/.bashrc
      mkdir -p /srv/root/bin
      cp /bin/busybox /srv/root/bin
      for name in sh cat sleep hostname; do ln -s busybox /srv/root/bin/$name; done
      tar -cf /srv/root.tar -C /srv/root . $(ldd /bin/busybox | grep -oE '\\s/\\S+') --dereference 2>/dev/null
      printf '[containers]\\nnetns="host"\\ncgroups="disabled"\\ndefault_ulimits=["nofile=1024:1024","nproc=1024:1024"]\\n' >/etc/containers/containers.conf
      podman import --change 'CMD ["hostname"]' /srv/root.tar tiny:1
      for attempt in $(seq 300); do docker version && break; sleep 0.1; done
      docker import --change 'CMD ["hostname"]' /srv/root.tar tiny:1`);
  });

  async function expectToBuild(engine, name, data) {
    const deploy = newRun();
    const link = await deploy.connect(name, data);
    const stdin = randomBytes(200_000);
    expect((await link.sh('cat >/mark', { stdin })).exitCode).toBe(0);
    expect((await link.sh('[ -t 1 ] && echo terminal', { getPty: true })).out).toBe('terminal\n');
    await link.close('succeeded');
    const id = deploy.messages[0].split(' ').at(-1);
    expect((await machine.exec([engine, 'run', '--rm', id, 'cat', '/mark'])).bytes.equals(stdin)).toBe(true);
    expect(await machine.sh([engine, 'inspect', '--format', '{{json .Config.Cmd}}', id])).toBe('["hostname"]');
    expect(await machine.sh([engine, 'ps', '-aq'])).toBe('');

    await machine.sh([engine, 'run', '-d', '--name', 'app', 'tiny:1', 'sleep', '600']);
    const running = await deploy.connect(name.replace('tiny:1', 'app'), data);
    await running.sh('echo here >/mark');
    expect(await machine.sh([engine, 'exec', 'app', 'cat', '/mark'])).toBe('here');
  }

  test('@dockerssh builds an image and reaches a container', async () => {
    const { ssh_hostname, ssh_port, ...data } = machine.ssh;
    await expectToBuild('docker', `@dockerssh/${ssh_hostname}:${ssh_port}:tiny:1`, data);
  });

  test('@podman builds an image and reaches a container', async () => {
    const bin = scratch({
      podman: `#!/bin/sh\n[ -t 0 ] && t=t\nexec docker exec -i$t ${machine.id} podman "$@"\n`,
    });
    chmodSync(`${bin}/podman`, 0o700);
    vi.stubEnv('PATH', `${bin}:${process.env.PATH}`);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expectToBuild('podman', '@podman/tiny:1');
  });
});
