import { readFileSync } from 'node:fs';
import { docker, facts, files } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { apply, factOf, settles, statuses, unchanged } from '../packages/apply.ts';
import { hasDocker, type TestHost } from '../support/index.ts';
import { importImage, startDockerHost } from './docker-host.ts';
import { spyOn } from './spy.ts';

describe.skipIf(!hasDocker())('docker', () => {
  const server = '127.0.0.1:5000';
  let host: TestHost;
  let commandLines: () => Promise<string>;
  const inspect = async (name) => JSON.parse(await host.sh(['docker', 'inspect', name]))[0];
  const names = () => host.sh("docker ps --all --format '{{.Names}}'");

  beforeAll(async () => {
    host = await startDockerHost();
    await host.write('/run/registry.py', readFileSync(new URL('registry.py', import.meta.url)));
    await host.sh(`printf first-token >/run/registry-password; printf 1 >/run/registry-version
systemd-run python3 /run/registry.py; systemctl start docker`);
    await importImage(host, 'base:1');
    // As process 1, BusyBox ignores SIGTERM, and every stop would take ten seconds.
    await host.sh('docker build --tag base:1 -', { stdin: 'FROM base:1\nSTOPSIGNAL SIGKILL\n' });
    commandLines = await spyOn(host, 'docker');
  });

  test('a container is recreated only when it differs, and survives a replacement that fails', async () => {
    const envVars = { TOKEN: ` s3cr3t "$(id)" 'é' # `, 'a.b': '', PEM: 'hidden\nlines' };
    const web = {
      container: 'web',
      image: 'base:1',
      ports: '127.0.0.1:8080:80',
      networks: ['front', 'back'],
      volumes: 'data:/data',
      envVars,
      envFiles: '/etc/web.env',
      restartPolicy: 'always',
      command: `sh -c 'echo "$GREETING" >/data/index.html; exec httpd -f -h /data'`,
    };
    const deploy = () => {
      docker.network({ network: 'front', subnet: '10.99.0.0/24', gateway: '10.99.0.9', labels: ['tier=a=b'] });
      docker.network({ network: 'back' });
      docker.volume({ volume: 'data', labels: { keep: true } });
      files.put({ content: '# note\nGREETING=hello there\n', dest: '/etc/web.env' });
      docker.container(web);
    };
    const page = () => host.sh('curl -s --retry 9 --retry-all-errors 127.0.0.1:8080');
    expect(await statuses(host, deploy, true)).toEqual(Array(5).fill('changed'));
    await settles(host, deploy);
    expect(await page()).toBe('hello there');
    const first = await inspect('web');
    expect(first.Config.Env).toEqual(expect.arrayContaining(Object.entries(envVars).map((pair) => pair.join('='))));
    expect(first.NetworkSettings.Networks).toMatchObject({ front: { Gateway: '10.99.0.9' }, back: {} });
    expect(await commandLines()).not.toMatch(/s3cr3t|hidden|hello/);

    for (const [broken, message] of [
      [{ image: `${server}/missing:1` }, /pull/],
      [{ networks: ['front', 'nowhere'] }, /nowhere/],
      [{ command: '/no/such/program' }, /Could not recreate container web.*no such file/s],
    ]) {
      expect((await statuses(host, () => docker.container({ ...web, ...broken })))[0]).toMatch(message);
      expect(await inspect('web')).toMatchObject({ Id: first.Id, State: { Running: true } });
    }
    expect(await names()).toBe('web');

    // A name that is only the start of another container's id.
    await unchanged(host, () => docker.container({ container: first.Id.slice(0, 4), present: false }));

    const changed = () => docker.container({ ...web, envVars: { ...envVars, GREETING: 'again' } });
    const [preview] = await apply(host, changed, true);
    expect(preview.changes).toEqual([{ kind: 'note', text: 'GREETING has a new value' }]);
    await host.sh('docker create --name web-fig-deploy-old base:1');
    await settles(host, changed);
    expect([await page(), await names()]).toEqual(['again', 'web']);

    const { Id } = await inspect('web');
    await settles(host, () => docker.container({ container: 'web', start: false }));
    expect((await inspect('web')).State.Running).toBe(false);
    await settles(host, changed);
    expect(await inspect('web')).toMatchObject({ Id, State: { Running: true } });

    expect(await statuses(host, () => docker.network({ network: 'front', subnet: '10.98.0.0/24' }))).toEqual([
      expect.stringContaining('The subnet of network front is 10.99.0.0/24, not 10.98.0.0/24'),
    ]);
    expect((await factOf(host, facts.docker.DockerContainers)).map(({ Name }) => Name)).toEqual(['/web']);
    expect((await factOf(host, facts.docker.DockerImages)).flatMap(({ RepoTags }) => RepoTags)).toContain('base:1');
    expect((await factOf(host, facts.docker.DockerNetworks)).map(({ Name }) => Name)).toContain('front');
    expect((await factOf(host, facts.docker.DockerVolumes)).map(({ Name }) => Name)).toEqual(['data']);
    await settles(host, () => {
      docker.container({ container: 'web', present: false });
      docker.network({ network: 'front', present: false });
      docker.volume({ volume: 'data', present: false });
    });
    expect(await host.sh('docker ps -aq; docker volume ls -q; docker network ls -qf name=front')).toBe('');
  });

  test('a container that something else made is kept if it matches', async () => {
    const id = await host.sh('docker run -d --rm --name old -p 81:80 -e A=1 -v /srv:/srv:ro base:1');
    const old = { container: 'old', image: 'base:1', ports: '81:80', envVars: ['A=1'], volumes: '/srv:/srv:ro' };
    await unchanged(host, () => docker.container(old));
    await settles(host, () => docker.container({ ...old, envVars: [], autoRemove: true }));
    const now = await inspect('old');
    expect([now.Id === id, now.Config.Env?.includes('A=1') ?? false]).toEqual([false, false]);
    await settles(host, () => docker.container({ container: 'old', present: false }));
  });

  test('login, pull and logout; a moved tag recreates the container', async () => {
    const image = `${server}/demo`;
    const login = (password) => () => docker.login({ server: `http://${server}/`, username: 'ci', password });
    expect((await statuses(host, login('wrong-token')))[0]).toMatch(/401/);
    await settles(host, login('first-token'));
    await host.sh('printf second-token >/run/registry-password');
    await settles(host, login('second-token'));
    expect(await commandLines()).not.toContain('-token');

    await settles(host, () => docker.image({ image }));
    await unchanged(host, () => docker.image({ image, force: true }));
    const demo = () => docker.container({ container: 'demo', image, pullAlways: true, start: false });
    await settles(host, demo);
    await host.sh('printf 2 >/run/registry-version');
    expect(await statuses(host, demo, true)).toEqual(['unknown']);
    await settles(host, demo);
    expect((await inspect('demo')).Config.Labels.version).toBe('2');

    await settles(host, () => docker.prune());
    expect(await names()).toBe('');
    await settles(host, () => {
      docker.image({ image, present: false });
      docker.logout({ server });
    });
    expect(await host.sh("docker images --format '{{.Repository}}'")).toBe('base');
    expect(await host.sh('cat /root/.docker/config.json')).not.toContain(server);
  });

  test('build and compose', async () => {
    await host.write('/srv/my app/Dockerfile', 'FROM base:1\nARG V\nLABEL v=$V\n');
    await host.write(
      '/srv/my app/compose.yaml',
      'services:\n  one: { image: "app:1", volumes: ["v:/v"] }\nvolumes:\n  v:\n',
    );
    const project = { projectDirectory: '/srv/my app' };
    const deploy = (V) => () => {
      docker.build({ path: '/srv/my app', tags: 'app:1', buildArgs: { V }, force: true });
      docker.compose(project);
    };
    await settles(host, deploy(1));
    expect(await statuses(host, () => docker.compose(project), true)).toEqual(['unchanged']);
    expect(await statuses(host, deploy(2))).toEqual(['changed', 'changed']);
    expect((await inspect(await names())).Config.Labels.v).toBe('2');

    await host.sh('docker stop $(docker ps -q)');
    expect(await statuses(host, () => docker.compose(project), true)).toEqual(['changed']);
    await settles(host, () => docker.compose({ ...project, present: false, removeVolumes: true }));
    expect(await host.sh('docker ps -aq; docker volume ls -q')).toBe('');
  });

  test('an engine that does not answer is an error, never an absence', async () => {
    expect(await factOf(host, facts.docker.DockerSystemInfo)).toMatchObject({ DockerRootDir: '/var/lib/docker' });
    await host.sh('systemctl stop docker.socket docker');
    await expect(factOf(host, facts.docker.DockerSystemInfo)).rejects.toThrow(/Cannot connect/);
    expect((await statuses(host, () => docker.volume({ volume: 'data', present: false })))[0]).toMatch(
      /Cannot connect/,
    );
  });
});
