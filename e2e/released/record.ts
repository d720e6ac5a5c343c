// Writes recorded/ and stored/ by running a built release: scripts/with-docker npx jiti e2e/released/record.ts <its folder>
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { importImage, startDockerHost } from '../stack/docker-host.ts';
import { output } from '../support/index.ts';
import { type Files, writeFiles } from '../support/scratch.ts';
import { COMMAND_LINES, filesIn, HERE, Programs } from './run.ts';

const [, , folder] = process.argv;
if (!folder) throw new Error('Name the folder in which the release is built.');
const root = resolve(folder);

const store = (files: Files): void => writeFiles(join(HERE, 'stored'), files);

async function recordRuns(): Promise<void> {
  for (const [name, lines] of Object.entries(COMMAND_LINES)) {
    const recording = await new Programs(root).runAll(lines);
    writeFiles(HERE, { [`recorded/${name}.json`]: `${JSON.stringify(recording, null, 2)}\n` });
  }
  writeFiles(HERE, {
    'recorded/public-interface.txt': readFileSync(`${root}/packages/cli/test/manual/public-interface.txt`),
  });
}

async function storeFiles(): Promise<void> {
  const programs = new Programs(root);
  const { path, write } = programs.project;
  write({ 'out/hosts': '127.0.0.1 localhost\n' });
  await programs.run('@local unpack.ts blocks.ts -y');
  for (const file of filesIn(path('out'))) store({ [file.slice(path('out/').length)]: readFileSync(file) });

  await programs.run('@local restart.ts -y --data broken=true');
  const notes = join(programs.home, '.local/state/fig-deploy');
  for (const name of readdirSync(notes).filter((name) => name.startsWith('pending-')))
    store({ [name.replace(/^pending-\w*/, 'notes/pending-MACHINE')]: readFileSync(join(notes, name)) });
}

async function storeEncrypted(): Promise<void> {
  const { project, home } = new Programs(root);
  const encrypt = (args: string[], env = {}): Promise<string> =>
    output([process.execPath, `${root}/dist/cli.js`, 'encrypt', ...args], {
      cwd: project.dir,
      env: { HOME: home, XDG_CONFIG_HOME: undefined, ...env },
    });
  project.write({ 'secrets.yml': 'db_password: correct horse\n', 'tls.key': 'not a real key\n' });
  await encrypt(['--new-key']);
  await encrypt(['secrets.yml']);
  await encrypt(['--passphrase', 'tls.key'], { FIG_AGE_PASSPHRASE: 'open sesame' });
  store({
    'age/test-key.txt': readFileSync(join(home, '.config/fig-deploy/age-key.txt')),
    'age/secrets.yml': readFileSync(project.path('secrets.yml')),
    'age/tls.key': readFileSync(project.path('tls.key')),
  });
}

async function storeFromHost(): Promise<void> {
  const host = await startDockerHost();
  await host.sh('systemctl start docker');
  await importImage(host, 'base:1');
  await new Programs(root).run(`@docker/${host.id} cron.ts container.ts -y`);
  const labels = await host.sh(['docker', 'inspect', '--format', '{{json .Config.Labels}}', 'app']);
  store({ crontab: `${await host.sh('crontab -l')}\n`, 'container-labels.json': `${labels}\n` });
  await host.stop();
}

await recordRuns();
await storeFiles();
await storeEncrypted();
await storeFromHost();
