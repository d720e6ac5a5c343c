import { crontab, facts, server } from 'fig-deploy';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { hasDocker, type TestHost } from '../support/index.ts';
import { startLinkedHost } from '../support/linked-host.ts';
import { factOf, failure, foreseen, statuses, unchanged } from './checks.ts';

describe.skipIf(!hasDocker())('crontab', () => {
  let host: TestHost;
  const install = (text) => host.sh('crontab -', { stdin: text });
  const listed = async () => (await host.exec('crontab -l')).stdout;
  beforeAll(async () => {
    host = await startLinkedHost();
  });
  beforeEach(() => host.sh('crontab -r; :'));

  test('keeps one job when its command changes under the same name', async () => {
    await foreseen(host, () => crontab.crontab({ cronName: 'backup', command: 'old', minute: 5, hour: [2, 14] }));
    await foreseen(host, () => crontab.crontab({ cronName: 'backup', command: 'new', specialTime: '@daily' }));
    expect(await listed()).toBe('# fig-deploy-name=backup\n@daily new\n');
    await foreseen(host, () => crontab.crontab({ cronName: 'backup', present: false }));
    expect(await listed()).toBe('');
  });

  test('names an existing job, and keeps the bytes of every other line', async () => {
    const others = Buffer.from('MAILTO = "a b"\n# caf\xe9 \\n\n\n \t*/5\t* * * *  other  \n', 'latin1');
    await install(Buffer.concat([others, Buffer.from('0 1 * * * job\n\n\n')]));
    await foreseen(host, () => crontab.crontab({ cronName: 'job', command: 'job', minute: 0, hour: 1 }));
    expect((await host.exec('crontab -l')).bytes).toEqual(
      Buffer.concat([others, Buffer.from('# fig-deploy-name=job\n0 1 * * * job\n\n\n')]),
    );
  });

  test('takes over the jobs that pyinfra and Ansible named', async () => {
    await install('# pyinfra-name=one\n1 * * * * a\n#Ansible: two\n2 * * * * b\n');
    await unchanged(host, () => {
      crontab.crontab({ cronName: 'one', command: 'a', minute: 1 });
      crontab.crontab({ cronName: 'two', command: 'b', minute: 2 });
    });
    await foreseen(host, () => {
      crontab.crontab({ cronName: 'one', present: false });
      crontab.crontab({ cronName: 'two', command: 'date +%F', minute: 2 });
    });
    expect(await factOf(host, facts.crontab.Crontab)).toEqual([
      { name: 'two', schedule: '2 * * * *', command: 'date +\\%F', line: 2 },
    ]);
  });

  test('serves a user who is still to be added, and an unprivileged one', async () => {
    await foreseen(host, () => {
      server.user({ user: 'worker' });
      crontab.crontab({ user: 'worker', command: 'first', dayOfWeek: 'mon-fri' });
      crontab.crontab({ user: 'worker', command: 'second', specialTime: '@reboot' });
      crontab.crontab({ user: 'deploy', command: 'own', sudoUser: 'deploy' });
    });
    expect(await host.sh('crontab -lu worker; crontab -lu deploy')).toBe(
      '* * * * mon-fri first\n@reboot second\n* * * * * own',
    );
    expect(await failure(host, () => crontab.crontab({ user: 'ghost', command: 'x' }))).toContain(
      'ghost does not exist',
    );
    await unchanged(host, () => crontab.crontab({ user: 'ghost', command: 'x', present: false }));
  });

  test('loses no line that is added between reading and writing', async () => {
    const precondition = '[ -e /tmp/raced ] || { touch /tmp/raced; echo "@daily theirs" | crontab -; }';
    expect(await statuses(host, () => crontab.crontab({ command: 'ours', precondition }))).toEqual(['changed']);
    expect(await listed()).toBe('@daily theirs\n* * * * * ours\n');
  });

  test('previews on a host where cron is still to be installed', async () => {
    await host.sh('mv /usr/bin/crontab /opt/crontab');
    const deploy = () => {
      server.shell({ commands: 'mv /opt/crontab /usr/bin/crontab' });
      crontab.crontab({ command: 'late' });
    };
    expect(await statuses(host, deploy, true)).toEqual(['changed', 'unknown']);
    expect(await statuses(host, deploy)).toEqual(['changed', 'changed']);
  });
});
