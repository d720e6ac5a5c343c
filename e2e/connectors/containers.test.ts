import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import ssh2 from 'ssh2';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect, newRun, SUDO } from '../../packages/connectors/test/connect.ts';
import {
  generateKey,
  hasDocker,
  hasTool,
  image,
  output,
  run,
  scratch,
  startHost,
  type TestHost,
} from '../support/index.ts';
import { tempFile } from './servers.ts';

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

  async function expectToBuild(engine, name, data) {
    const deploy = newRun();
    const link = await deploy.connect(name, data);
    const stdin = randomBytes(200_000);
    expect((await link.sh('cat >/mark', { stdin })).exitCode).toBe(0);
    await link.close('succeeded');
    const id = deploy.messages[0].split(' ').at(-1);
    onTestFinished(() => run([engine, 'rmi', id]));
    expect((await run([engine, 'run', '--rm', id, 'cat', '/mark'])).bytes.equals(stdin)).toBe(true);
    expect(await output([engine, 'inspect', '--format', '{{json .Config.Cmd}}', id])).toBe('["hostname"]');
  }

  test('@dockerssh reaches a container, and builds an image', async () => {
    const { port, data } = await sshToThisMachine();
    const link = await connect(`@dockerssh/me@127.0.0.1:${port}:${tiny.id}`, data);
    await link.sh('echo here >/srv/mark');
    expect(await tiny.sh('cat /srv/mark')).toBe('here');
    await expectToBuild('docker', `@dockerssh/127.0.0.1:${await imageWith('CMD ["hostname"]')}`, {
      ...data,
      ssh_port: port,
    });
  });

  test.runIf(process.getuid() === 0 && hasTool('podman'))(
    '@podman builds an image, and reaches a container',
    async () => {
      const dir = scratch();
      writeFileSync(`${dir}/storage`, `[storage]\ndriver="vfs"\ngraphroot="${dir}/graph"\nrunroot="${dir}/run"`);
      writeFileSync(
        `${dir}/containers`,
        `[containers]\nnetns="none"\ndefault_ulimits=["nofile=1024:1024","nproc=1024:1024"]
      [engine]\ntmp_dir="${dir}/tmp"\nevents_logger="none"\ncgroup_manager="cgroupfs"`,
      );
      const name = `fig-test-${tiny.id}`;
      vi.stubEnv('CONTAINERS_STORAGE_CONF', `${dir}/storage`);
      vi.stubEnv('CONTAINERS_CONF', `${dir}/containers`);
      onTestFinished(async () => {
        await run(['podman', 'rm', '--force', '--time=0', name]);
        vi.unstubAllEnvs();
      });
      await docker('export', '--output', `${dir}/root.tar`, tiny.id);
      await output(['podman', 'import', '--change', 'CMD ["hostname"]', `${dir}/root.tar`, 'tiny']);

      await expectToBuild('podman', '@podman/tiny');
      expect(await output(['podman', 'ps', '-aq'])).toBe('');
      await output(['podman', 'run', '-d', '--name', name, 'tiny', 'sleep', '60']);
      const link = await connect(`@podman/${name}`);
      expect((await link.sh('[ -t 1 ] && echo here >/mark', { getPty: true })).exitCode).toBe(0);
      expect(await output(['podman', 'exec', name, 'cat', '/mark'])).toBe('here');
    },
  );
});

/** An SSH server on loopback, with a banner, that runs commands where the tests' Docker engine is at hand. */
async function sshToThisMachine() {
  const password = randomBytes(16).toString('hex');
  const server = new ssh2.Server({ hostKeys: [readFileSync((await generateKey()).path)] }, (client) => {
    client.on('error', () => {});
    client.on('authentication', (login) => (login.password === password ? login.accept() : login.reject(['password'])));
    client.on('session', (acceptSession) =>
      acceptSession().on('exec', (accept, _reject, { command }) => {
        const channel = accept();
        const child = spawn('sh', ['-c', `echo Welcome; ${command}`]);
        channel.on('close', () => child.stdin.end()).pipe(child.stdin.on('error', () => {}));
        child.stdout.pipe(channel, { end: false });
        child.stderr.pipe(channel.stderr, { end: false });
        child.on('close', () => channel.end());
      }),
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const files = { ssh_config_file: tempFile(), ssh_known_hosts_file: tempFile() };
  const data = { ...files, ssh_password: password, ssh_look_for_keys: false, ssh_allow_agent: false };
  return { port: server.address().port, data };
}
