import { beforeAll, describe, expect, test } from 'vitest';
import { hasDocker, inventoryFile, project, repoPath, run, startHost } from '../support/index.ts';

const STORED = repoPath('e2e/released/stored');
const JOURNALS = '/var/lib/fig-deploy-transactions';

describe.skipIf(!hasDocker())('what version 1 stored', () => {
  let host;
  beforeAll(async () => {
    host = await startHost({ image: 'busybox' });
    const { bytes } = await run(['tar', '-cf', '-', '-C', STORED, 'journal', 'releases.json']);
    await host.sh('tar -xof - -C /tmp', { stdin: bytes });
  });

  const deploy = (body) =>
    project({
      'inventory.ts': inventoryFile({ web: { web1: { ...host.ssh, ssh_user: 'root' } } }),
      'deploy.ts': `import { deploy, files, releases } from 'fig-deploy';\nexport default deploy(() => ${body});`,
    }).run(['inventory.ts', 'deploy.ts']);

  test('a journal is put back', async () => {
    await host.sh(
      `mkdir -p /var/lib; mv /tmp/journal ${JOURNALS}; chmod 700 ${JOURNALS}/*; cd /srv; echo new >conf; touch stamp`,
    );
    expect((await deploy("files.directory({ path: '/srv' })")).stderr).toContain(
      '"Site", which an earlier run left open',
    );
    expect(await host.sh('cd /srv; ls . /var/lib; stat -c "%u %a" conf; cat conf loaded')).toBe(
      '.:\nconf\nloaded\n\n/var/lib:\n1000 640\nold\nold',
    );
  });

  test('a record of releases leads a rollback', async () => {
    await host.sh(
      'mkdir /opt; cd /opt; mkdir -p releases/1 releases/2 releases/3; ln -s releases/2 current; mv /tmp/releases.json .fig-releases',
    );
    expect((await deploy("releases.rollback({ path: '/opt' })")).code).toBe(0);
    expect(await host.sh('readlink /opt/current')).toBe('releases/1');
  });
});
