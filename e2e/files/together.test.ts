import { files } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { run, statuses } from '../../packages/operations/test/files/harness.ts';
import { hasDocker, startHost, type TestHost } from '../support/index.ts';

const as = (host: TestHost, ssh_user: string) => ({ host: ['web', { ...host.ssh, ssh_user }] as const });

async function editTogether(host: TestHost, path: string, users: string[], env = {}) {
  const lines = users.map((_, who) => Array.from({ length: 6 }, (_, n) => `${who}-${n}`));
  const reports = await Promise.all(
    users.map((user, who) =>
      run(() => void lines[who]?.map((line) => files.line({ path, line, env })), as(host, user)),
    ),
  );
  expect(reports.flatMap(statuses)).toEqual(lines.flat().map(() => 'changed'));
  expect((await host.sh(['cat', path])).split('\n').sort()).toEqual(lines.flat());
}

describe.skipIf(!hasDocker())('runs that edit one file', () => {
  let host: TestHost;
  beforeAll(async () => {
    host = await startHost();
    // A slow mv holds a run between its check and its write, which is where a line gets lost.
    await host.sh(`cd /srv && mkdir slow deadly with-flock without-flock &&
      printf '#!/bin/sh\nsleep 0.1; exec %s "$@"\n' "$(which mv)" >slow/mv &&
      printf '#!/bin/sh\nkill -9 $PPID\n' >deadly/mv && chmod +x slow/mv deadly/mv &&
      for tool in sh cat chmod chown cp find head id mkdir mv rm rmdir sha256sum sleep stat; do
        ln -s "$(which $tool)" with-flock/ && ln -s "$(which $tool)" without-flock/; done &&
      ln -s "$(which flock)" with-flock/`);
  });

  describe.each(['with-flock', 'without-flock'])('%s', (tools) => {
    const env = (first: string) => ({ PATH: `/srv/${first}:/srv/${tools}` });

    test('every line arrives in a new file', () =>
      editTogether(host, `/srv/${tools}.new`, ['root', 'root'], env('slow')));

    test('every line arrives from root, and from a user who writes in place', async () => {
      await host.sh(`install -m 666 /dev/null /etc/${tools}`);
      await editTogether(host, `/etc/${tools}`, ['root', 'deploy'], env('slow'));
    });

    test('a run that is killed with the lock holds nobody up', async () => {
      const path = `/srv/${tools}.killed`;
      await host.sh(`echo old >${path}; chmod 666 ${path}`);
      const edit = async (user: string, first: string) =>
        statuses(await run(() => void files.line({ path, line: user, env: env(first) }), as(host, user)))[0];
      expect([await edit('root', 'deadly'), await edit('deploy', 'slow'), await edit('root', 'slow')]).toEqual([
        'failed',
        'changed',
        'changed',
      ]);
      expect(await host.sh(`cat ${path}; find /srv /tmp /etc -name '.fig-deploy[.-]*'`)).toBe('old\ndeploy\nroot');
    });
  });

  test('every line arrives on BusyBox', async () => {
    const box = await startHost({ image: 'busybox' });
    await box.sh('touch /etc/shared; chmod 666 /etc/shared');
    await editTogether(box, '/etc/shared', ['root', 'deploy', 'root']);
  });
});
