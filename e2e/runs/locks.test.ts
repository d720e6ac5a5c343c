import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { addDeploy, call, disconnectAll, Inventory, operation, planOps, runOps, State, server } from 'fig-deploy';
import { afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { keeperScript } from '../../packages/core/src/state/lock/script.ts';
import { hasDocker, inventoryFile, project, repoPath, startHost, type TestHost } from '../support/index.ts';

const SOON = { timeout: 60_000, interval: 100 };
const CLAIMS =
  'for claim in /tmp/.fig-deploy-run.* /dev/shm/.fig-deploy-run.*; do [ ! -L $claim ] || echo $claim; done';

const reconnect = operation({
  name: 'test.reconnect',
  idempotent: false,
  *plan({ meanwhile }) {
    yield call((context) => context.reconnect());
    yield call(meanwhile);
  },
});

describe.skipIf(!hasDocker())('locks', () => {
  let debian: TestHost;
  let busybox: TestHost;

  beforeAll(async () => {
    [debian, busybox] = await Promise.all([startHost(), startHost({ image: 'busybox' })]);
  });

  afterEach(async () => {
    for (const host of [debian, busybox])
      await host.sh('rm -f /tmp/log /tmp/.fig-deploy-run.* /dev/shm/.fig-deploy-run.*');
  });

  const entry = (host, ssh_user = 'deploy', name = host === debian ? 'debian' : 'busybox') => [
    name,
    { ...host.ssh, ssh_user },
  ];

  function start(entries, deploy = () => {}, config = {}, options = {}) {
    const state = new State(new Inventory(entries), { LOCK: true, ...config }, options);
    const warnings = [];
    state.addCallbackHandler({ message: ({ text }) => warnings.push(text) });
    addDeploy(state, deploy);
    onTestFinished(() => disconnectAll(state));
    return { state, warnings };
  }

  async function hold(entries, deploy?) {
    const started = start(entries, deploy, {}, { label: 'first.ts' });
    await planOps(started.state);
    return started;
  }

  const attempt = (entries, deploy?) => runOps(start(entries, deploy, { LOCK_TIMEOUT: 0 }).state);
  const touch = () => void server.shell({ commands: 'echo ran >>/tmp/log' });

  test('runs by different users, over the same hosts in opposite order, take turns', async () => {
    for (const host of [debian, busybox]) await host.sh(': >/tmp/log; chmod 666 /tmp/log');
    const runs = ['a', 'b', 'c', 'd'].map((name, at) => {
      const entries = [debian, busybox].map((host) => entry(host, at < 2 ? 'root' : 'deploy'));
      return start(at % 2 ? entries.reverse() : entries, () => {
        for (const _ of [1, 2, 3]) server.shell({ commands: `echo ${name} >>/tmp/log; sleep 0.1` });
      });
    });
    const reports = await Promise.all(runs.map(({ state }) => runOps(state)));
    expect(reports.map(({ ok }) => ok)).toEqual([true, true, true, true]);
    const order = await debian.sh('tr -d "\\n" </tmp/log');
    expect(order).toMatch(/^((.)\2\2){4}$/);
    expect(await busybox.sh('tr -d "\\n" </tmp/log')).toBe(order);
    expect([await debian.sh(CLAIMS), await busybox.sh(CLAIMS)]).toEqual(['', '']);
  });

  test('a second run names the holder, holds nothing while it waits, and plans only afterwards', async () => {
    const first = await hold([entry(busybox, 'root')]);
    let planned = 0;
    const second = start([entry(debian), entry(busybox)], () => void planned++);
    const report = runOps(second.state);
    await expect
      .poll(() => second.warnings[0], SOON)
      .toMatch(/^Locked by \S+@\S+ \(first\.ts, started [\d-]+ [\d:]+ UTC, logged in as root\)\. Waiting up to 300 s/);
    expect((await attempt([entry(debian)])).ok).toBe(true);
    expect(planned).toBe(0);
    await disconnectAll(first.state);
    expect([(await report).ok, planned]).toEqual([true, 2]);
  });

  test('after LOCK_TIMEOUT no host is changed, while a dry run and an interrupted one do not wait', async () => {
    await hold([entry(debian)]);
    const { hosts } = await attempt([entry(busybox), entry(debian, 'root')], touch);
    expect(hosts.map(({ status }) => status)).toEqual(['skipped', 'failed']);
    expect(hosts[1].error).toContain('logged in as deploy');
    expect((await busybox.exec('test -e /tmp/log')).code).toBe(1);
    expect((await runOps(start([entry(debian)], touch, {}, { dry: true }).state)).ok).toBe(true);

    const { state } = start([entry(debian)], touch);
    state.addCallbackHandler({ message: () => state.interrupt() });
    expect((await runOps(state)).stop.cause).toBe('interrupted');
  });

  test('two names of one machine do not wait for each other', async () => {
    const { hosts } = await attempt([entry(debian), entry(debian, 'root', 'again'), debian.docker]);
    expect(hosts.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
  });

  test('the lock of a killed run is free, and so is one whose processes were killed', async () => {
    const files = project({ 'inventory.ts': inventoryFile({ all: { debian: debian.ssh } }) });
    const wait = 'touch /tmp/log; while [ -e /tmp/log ]; do sleep 0.1; done';
    const running = files.run(['inventory.ts', 'exec', '--lock', '--', wait]);
    await expect.poll(async () => (await debian.exec('test -e /tmp/log')).code, SOON).toBe(0);
    const refused = await files.run(['inventory.ts', 'exec', '--lock', '--lock-timeout', '0', '--', 'true']);
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringMatching(/debian: Locked by .* \(exec, /)]);
    running.child.kill('SIGKILL');
    await running;
    await expect.poll(() => debian.sh(CLAIMS), SOON).toBe('');

    await hold([entry(debian)]);
    await debian.sh('pkill -KILL -u deploy');
    expect(await debian.sh(CLAIMS)).not.toBe('');
    expect((await runOps(start([entry(debian, 'root')]).state)).ok).toBe(true);
    expect(await debian.sh(CLAIMS)).toBe('');
  });

  test('it outlasts a timeout, an emptied /tmp and a reconnection', async () => {
    const others = [];
    const { state, warnings } = await hold([entry(debian)], () => {
      server.shell({ commands: 'sleep 60', timeout: 0.2, ignoreErrors: true });
      server.shell({ commands: 'rm /tmp/.fig-deploy-run.*' });
      reconnect({ meanwhile: async () => others.push((await attempt([entry(debian, 'root')])).ok) });
      touch();
    });
    const before = await debian.sh(CLAIMS);
    expect([(await runOps(state)).ok, others, warnings]).toEqual([true, [false], []]);
    expect([before.split('\n').length, await debian.sh(CLAIMS)]).toEqual([2, '']);
  });

  test('a lock that was lost is taken again before a change, or else the host fails', async () => {
    const lose = async () => {
      const held = await hold([entry(debian)], touch);
      await debian.sh(`kill -KILL $(${CLAIMS} | cut -d. -f3 | sort -u)`);
      await expect.poll(() => debian.sh(CLAIMS), SOON).toBe('');
      return held;
    };
    const alone = await lose();
    expect([(await runOps(alone.state)).ok, alone.warnings]).toEqual([true, [expect.stringContaining('was lost')]]);

    const overtaken = await lose();
    await hold([entry(debian, 'root')]);
    expect((await runOps(overtaken.state)).hosts[0].error).toMatch(/lost its lock.*logged in as root/);
    expect(await debian.sh('cat /tmp/log')).toBe('ran');
  });

  test('a stored claim and a damaged one both hold while their process lives', async () => {
    const name = '/tmp/.fig-deploy-run.1.$(cut -d" " -f22 /proc/1/stat).0123456789abcdef.0';
    const claim = (text) => debian.sh(['sh', '-c', `ln -sfn "$1" ${name}`, 'sh', text]);
    const error = async () => (await attempt([entry(debian)])).hosts[0].error;
    await claim(readFileSync(repoPath('e2e/released/stored/lock-claim.json'), 'utf8').trim());
    expect(await error()).toBe('Locked by ada@laptop (deploy.ts, started 2026-12-21 10:00:00 UTC, logged in as root).');
    await claim('{"version":1\nok');
    expect(await error()).toMatch(/process of root, whose claim \/tmp\/\.fig-deploy-run\.1\.\S+ is damaged/);
    await debian.sh(`mv ${name} /tmp/.fig-deploy-run.1.1.0123456789abcdef.0`);
    expect(await error()).toBeUndefined();
  });

  test.each(['debian', 'busybox'])(
    'on %s, the keeper lingers when told to, and lets go of a silent run',
    async (which) => {
      const host = which === 'debian' ? debian : busybox;
      const origin = { run: 'abc', time: '', user: '', from: '', deploy: '' };
      const keep = (tick) => {
        const child = spawn('docker', ['exec', '-i', host.id, 'sh', '-c', keeperScript(origin, 0, tick)]);
        onTestFinished(() => void child.stdin.end());
        const keeper = { said: '', stdin: child.stdin };
        child.stdout.on('data', (chunk) => (keeper.said += chunk));
        return keeper;
      };
      const lingering = keep(10);
      lingering.stdin.end('linger\n');
      await expect.poll(() => lingering.said, SOON).toBe('ok\nok\n');
      expect((await attempt([entry(host)])).ok).toBe(false);

      const silent = keep(0.05);
      await expect.poll(() => silent.said, SOON).toBe('ok\nexpired\n');
      expect(await host.sh(CLAIMS)).toBe('');
    },
  );
});
