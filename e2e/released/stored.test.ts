import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { importImage, startDockerHost } from '../stack/docker-host.ts';
import { hasDocker, type TestHost } from '../support/index.ts';
import { writeFiles } from '../support/scratch.ts';
import { HERE, Programs } from './run.ts';

const stored = (name) => readFileSync(`${HERE}/stored/${name}`, 'utf8');

async function statuses(programs, line, env?) {
  const { exitCode, document } = await programs.run(line, env);
  expect(exitCode, JSON.stringify(document)).toBe(0);
  return document.hosts[0].operations.map(({ status }) => status);
}

test('a handler that the release left pending fires, once', async () => {
  const programs = new Programs();
  const notes = `${programs.home}/.local/state/fig-deploy`;
  const machine = existsSync('/etc/machine-id') ? readFileSync('/etc/machine-id', 'utf8').trim() : '';
  for (const name of readdirSync(`${HERE}/stored/notes`))
    writeFiles(notes, { [name.replace('MACHINE', machine)]: stored(`notes/${name}`) });
  programs.project.write({ 'out/app.ini': 'workers=4\n' });

  expect(await statuses(programs, '@local restart.ts -y')).toEqual(['unchanged', 'changed']);
  expect(await statuses(programs, '@local restart.ts -y')).toEqual(['unchanged', 'skipped']);
  expect(programs.written().log).toBe('644 restarted\n');
});

test('an archive that the release unpacked is not unpacked again', async () => {
  const programs = new Programs();
  for (const name of ['whole', 'stripped'])
    cpSync(`${HERE}/stored/${name}`, programs.project.path(`out/${name}`), { recursive: true });
  programs.project.write({ 'out/whole/app/VERSION': 'edited\n', 'out/stripped/VERSION': 'edited\n' });
  const before = programs.written();

  expect(await statuses(programs, '@local unpack.ts -y')).toEqual(['unchanged', 'unchanged']);
  expect(programs.written()).toEqual(before);
});

test('blocks that the release wrote are found', async () => {
  const programs = new Programs();
  programs.project.write({ 'out/hosts': stored('hosts') });

  expect(await statuses(programs, '@local blocks.ts -y')).toEqual(['unchanged', 'unchanged']);
  expect(await statuses(programs, '@local blocks.ts -y --data remove=true')).toEqual(['changed', 'changed']);
  expect(programs.written()).toEqual({ hosts: '644 127.0.0.1 localhost\n' });
});

test('files that the release encrypted open, with a key and with a passphrase', async () => {
  const programs = new Programs();
  programs.project.write({ 'group_data/all/secrets.yml': stored('age/secrets.yml'), 'tls.key': stored('age/tls.key') });
  const env = { FIG_AGE_KEY_FILE: `${HERE}/stored/age/test-key.txt`, FIG_AGE_PASSPHRASE: 'open sesame' };

  expect(await statuses(programs, '@local secrets.ts -y', env)).toEqual(['changed', 'changed']);
  expect(programs.written()).toEqual({ password: '600 correct horse\n', 'tls.key': '600 not a real key\n' });
});

describe.skipIf(!hasDocker())('on a host', () => {
  let host: TestHost;

  beforeAll(async () => {
    host = await startDockerHost();
  });

  test('cron jobs that the release wrote are found by their names', async () => {
    const programs = new Programs();
    await host.sh('crontab -', { stdin: stored('crontab') });

    const line = `@docker/${host.id} cron.ts -y`;
    expect(await statuses(programs, line)).toEqual(['unchanged', 'unchanged', 'unchanged']);
    expect(await statuses(programs, `${line} --data backup=dump`)).toEqual(['changed', 'unchanged', 'unchanged']);
    expect(`${await host.sh('crontab -l')}\n`).toBe(stored('crontab').replace('backup --all', 'dump'));
  });

  test('a container that the release made is not recreated', async () => {
    await host.sh('systemctl start docker');
    await importImage(host, 'base:1');
    const labels = Object.entries(JSON.parse(stored('container-labels.json'))).map(
      (pair) => `--label=${pair.join('=')}`,
    );
    const settings = '-p 127.0.0.1:8081:81 -p 127.0.0.1:8080:80 -v data:/data -e MODE=live --restart unless-stopped';
    const id = await host.sh([
      'docker',
      'run',
      '-d',
      '--name=app',
      ...labels,
      ...`${settings} base:1 sleep 999`.split(' '),
    ]);

    expect(await statuses(new Programs(), `@docker/${host.id} container.ts -y`)).toEqual(['unchanged']);
    expect(await host.sh('docker ps --all --quiet --no-trunc')).toBe(id);
  });
});
