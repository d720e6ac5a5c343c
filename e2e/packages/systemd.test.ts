import { apt, facts, files, server, systemd } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasDocker, type TestHost } from '../support/index.ts';
import { startLinkedHost } from '../support/linked-host.ts';
import { apply, factOf, settles, statuses, unchanged } from './apply.ts';

const daemon = (log, target = 'multi-user.target') => `[Unit]
StartLimitIntervalSec=0
[Service]
ExecStartPre=/bin/sh -c 'echo start >>${log}'
ExecStart=/bin/sleep infinity
ExecReload=/bin/sh -c 'echo reload >>${log}'
[Install]
WantedBy=${target}
`;

const FILES = {
  '/lib/systemd/system/app.service': `${daemon('/run/app.log')}Alias=nickname.service\n`,
  '/lib/systemd/system/worker@.service': daemon('/run/worker.log'),
  '/lib/systemd/system/job.service': '[Service]\nType=oneshot\nRemainAfterExit=yes\nExecStart=/bin/true\n',
  '/lib/systemd/system/job.timer': '[Timer]\nOnActiveSec=1d\n[Install]\nWantedBy=timers.target\n',
  '/lib/systemd/system/app.socket': '[Socket]\nListenStream=/run/app.sock\n',
  '/lib/systemd/system/broken.service': `[Service]\nType=oneshot\nExecStart=/bin/sh -c 'exit 7'\n`,
  '/lib/systemd/user/mine.service': daemon('/home/deploy/mine.log', 'default.target'),
  '/etc/init.d/legacy': `#!/bin/sh
### BEGIN INIT INFO
# Provides: legacy
# Default-Start: 2 3 4 5
# Default-Stop: 0 1 6
### END INIT INFO
`,
};

describe.skipIf(!hasDocker())('systemd', () => {
  let host: TestHost;
  const state = async (unit, ctl = 'systemctl') =>
    (await host.exec(`${ctl} is-active ${unit}; ${ctl} is-enabled ${unit}`)).stdout.trim().replace('\n', ' ');
  const takeLog = async () => (await host.sh('cat /run/app.log; : >/run/app.log')).split('\n');

  beforeAll(async () => {
    host = await startLinkedHost({ systemd: true });
    await Promise.all(Object.entries(FILES).map(([path, content]) => host.write(path, content)));
    await host.sh('chmod +x /etc/init.d/legacy; systemctl daemon-reload; loginctl enable-linger deploy');
  });

  test('starts and enables, without restarting or reloading what it has just started', async () => {
    const deploy = () => systemd.service({ service: 'app', enabled: true, restarted: true, reloaded: true });
    expect(await statuses(host, deploy)).toEqual(['changed']);
    expect([await state('app'), await takeLog()]).toEqual(['active enabled', ['start']]);
    await unchanged(host, () =>
      ['app', 'app.service', 'nickname'].map((service) => systemd.service({ service, enabled: true })),
    );
    expect(await factOf(host, facts.systemd.SystemdStatus)).toMatchObject({ 'app.service': true });
    expect(await factOf(host, facts.systemd.SystemdEnabled)).toMatchObject({ 'app.service': true, 'job.timer': false });
  });

  test('reloads, restarts and runs another action', async () => {
    await apply(host, () => [
      systemd.service({ service: 'app', reloaded: true }),
      systemd.service({ service: 'app', restarted: true, reloaded: true }),
      systemd.service({ service: 'app', command: 'try-reload-or-restart' }),
    ]);
    expect(await takeLog()).toEqual(['reload', 'start', 'reload']);
  });

  test('reads a changed unit file before restarting; an idle daemonReload is no change', async () => {
    await host.write('/lib/systemd/system/app.service', daemon('/run/app.log').replace('echo start', 'echo new'));
    await apply(host, () => systemd.service({ service: 'app', restarted: true }));
    expect(await takeLog()).toEqual(['new']);
    await unchanged(host, () => systemd.service({ service: 'app', daemonReload: true }));
    await host.sh('touch /lib/systemd/system/app.service');
    expect(await statuses(host, () => systemd.daemonReload())).toEqual(['changed']);
    expect(await host.sh('systemctl show -P NeedDaemonReload app')).toBe('no');
  });

  test('masks and unmasks', async () => {
    await settles(host, () => systemd.service({ service: 'app', masked: true }));
    expect(await state('app')).toBe('inactive masked');
    expect(await statuses(host, () => systemd.service({ service: 'app' }))).toEqual([
      expect.stringContaining('masked: false'),
    ]);
    await settles(host, () => systemd.service({ service: 'app', masked: false, enabled: true }));
    expect(await state('app')).toBe('active enabled');
  });

  test('stops and disables; `running: null` neither starts nor restarts', async () => {
    await settles(host, () => systemd.service({ service: 'app', running: false, enabled: false }));
    expect(await state('app')).toBe('inactive disabled');
    await unchanged(host, () => systemd.service({ service: 'app', running: null, restarted: true }));
    await settles(host, () => systemd.service({ service: 'app', running: null, enabled: true }));
    expect(await state('app')).toBe('inactive enabled');
  });

  test('an active socket, timer or target is no change, nor is enabling a static unit', async () => {
    const units = ['app.socket', 'job.timer', 'job'];
    await settles(host, () => units.map((service) => systemd.service({ service, enabled: true })));
    expect(await Promise.all(units.map((unit) => state(unit)))).toEqual([
      'active static',
      'active enabled',
      'active static',
    ]);
    await unchanged(host, () => ['basic.target', '-.mount'].map((service) => systemd.service({ service })));
  });

  test('enables one instance of a template, once', async () => {
    await settles(host, () => ['worker@1', 'worker@2'].map((service) => systemd.service({ service, enabled: true })));
    await settles(host, () => systemd.service({ service: 'worker@1', running: false, enabled: false }));
    expect([await state('worker@1'), await state('worker@2')]).toEqual(['inactive disabled', 'active enabled']);
  });

  test('enables and disables an init script', async () => {
    await settles(host, () => systemd.service({ service: 'legacy', enabled: true }));
    expect(await state('legacy')).toBe('active enabled');
    await settles(host, () => systemd.service({ service: 'legacy', running: false, enabled: false }));
    expect(await state('legacy')).toBe('inactive disabled');
  });

  test("manages a user's units, as that user or by name", async () => {
    const ctl = 'systemctl --user -M deploy@';
    await settles(host, () => systemd.service({ service: 'mine', enabled: true, userMode: true, sudoUser: 'deploy' }));
    expect(await state('mine', ctl)).toBe('active enabled');
    await settles(host, () => systemd.service({ service: 'mine', running: false, enabled: false, userName: 'deploy' }));
    expect(await state('mine', ctl)).toBe('inactive disabled');
  });

  test('says why a unit did not start, or that there is none', async () => {
    const errors = await apply(host, () => [
      systemd.service({ service: 'broken', ignoreErrors: true }),
      systemd.service({ service: 'nowhere', ignoreErrors: true }),
      systemd.service({ service: 'mine', userMode: true, sudoUser: 'nobody', ignoreErrors: true }),
    ]);
    expect(errors.map(({ error }) => error)).toEqual(
      ['status=7', 'no service nowhere', 'enable-linger'].map((text) => expect.stringContaining(text)),
    );
    await unchanged(host, () => [
      systemd.service({ service: 'nowhere', running: false, enabled: false }),
      systemd.service({ service: 'nowhere', running: null, enabled: false }),
    ]);
  });

  test('a preview knows a unit that an earlier operation writes, and server.service finds systemd', async () => {
    const deploy = () => [
      files.put({ content: daemon('/run/fresh.log'), dest: '/etc/systemd/system/fresh@.service' }),
      server.service({ service: 'fresh@1', enabled: true }),
      systemd.service({ service: 'fresh@1', enabled: true }),
    ];
    expect(await statuses(host, deploy, true)).toEqual(['changed', 'changed', 'unchanged']);
    expect(await statuses(host, deploy)).toEqual(['changed', 'changed', 'unchanged']);
    expect(await state('fresh@1')).toBe('active enabled');
  });

  test('a preview does not fail for a service that an earlier operation installs', async () => {
    const deploy = () => [apt.packages({ packages: 'nginx' }), systemd.service({ service: 'nginx', enabled: true })];
    expect(await statuses(host, deploy, true)).toEqual(['changed', 'unknown']);
  });
});
