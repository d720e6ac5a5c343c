import {
  addDeploy,
  addOp,
  connectAll,
  disconnectAll,
  fail,
  HookError,
  planOps,
  runOps,
  stopHost,
} from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';
import { boxes, is, log, shell, write } from './support/boxes.ts';

const statusesOf = ({ hosts }) => hosts.map(({ status }) => status);
const failOn = (name) => shell({ commands: `[ $BOX != ${name} ]` });
// Fails if another box is inside it at the same time.
const ALONE = 'mkdir ../busy && sleep 0.05 && rmdir ../busy';

describe('the library interface', () => {
  test('two States run at once in one process', async () => {
    const [one, two] = [boxes('a'), boxes('a')];
    const states = [one.state(), two.state({ config: { ENV: { WHO: 'two' } } })];
    const handles = states.map((state) => addOp(state, shell, { commands: 'echo "[$WHO]"' }));
    addOp(states[0], write, { path: 'f' });
    await Promise.all(states.map(runOps));
    expect(handles.map((byHost) => [...byHost.values()][0].stdout)).toEqual(['[]', '[two]']);
    expect([one.read('a', 'f'), two.read('a', 'f')]).toEqual(['x', undefined]);
  });

  test("a deploy's own config holds for it alone", async () => {
    const state = boxes('a').state({ config: { ENV: { A: 1 } } });
    addDeploy(state, () => shell({ commands: 'echo $A$B' }), { config: { ENV: { B: 2 } } });
    addDeploy(state, () => shell({ commands: 'echo $A$B' }));
    expect((await runOps(state)).hosts[0].operations.map(({ stdout }) => stdout)).toEqual(['12\n', '1\n']);
  });

  test('stages only go forward, and are counted and reported', async () => {
    const state = boxes('a').state();
    const [host] = state.inventory;
    const types = [];
    state.addCallbackHandler(({ type, stage }) => types.push(stage ?? type));
    addOp(state, write, { path: 'f' });
    await connectAll(state);
    await planOps(state);
    expect(state.getPlanCounts(host)).toMatchObject({ changed: 1, total: 1 });
    expect(state.getResultCounts(host).total).toBe(0);
    expect(() => addOp(state, write, { path: 'g' })).toThrow('must come before');
    await runOps(state);
    expect(state.getResultCounts(host)).toMatchObject({ changed: 1, total: 1 });
    expect(types.join(' ')).toBe(
      'Connect hostBeforeConnect hostConnect Prepare factLoad hostPlanned planReady Execute operationStart operationHostStart commandStart operationHostSuccess operationEnd Disconnect hostDisconnect',
    );
    await expect(connectAll(state)).rejects.toThrow('cannot go back');
    await expect(runOps(state)).rejects.toThrow('Make a new State');
    await disconnectAll(state);
    expect(state.report().ok).toBe(true);
  });

  test('a callback handler that throws does not end the run', async () => {
    const callbacks = { operationStart: () => JSON.parse('{') };
    const { ok, messages } = await boxes('a').run(() => log('x'), { config: { callbacks } });
    expect([ok, messages]).toEqual([true, [expect.stringContaining('failed on operationStart')]]);
  });
});

describe('failures', () => {
  const deploy = () => {
    failOn('a');
    log('next');
  };

  test('a failed host drops out and the others go on', async () => {
    const hosts = boxes('a', 'b', 'dead');
    const report = await hosts.run(deploy);
    expect([statusesOf(report), hosts.log()]).toEqual([['failed', 'ok', 'unreachable'], ['b:next']]);
    expect(report.state.failedHosts.map(String)).toEqual(['@box/a', '@box/dead']);
    expect(report.state.activeHosts.map(String)).toEqual(['@box/b']);
  });

  test('FAIL_PERCENT must be exceeded, not just met', async () => {
    expect(statusesOf(await boxes('a', 'b').run(deploy, { config: { FAIL_PERCENT: 50 } }))).toEqual(['failed', 'ok']);
    expect(statusesOf(await boxes('a', 'b').run(deploy, { config: { FAIL_PERCENT: 49 } }))).toEqual([
      'failed',
      'skipped',
    ]);
  });

  test('unreachable hosts count; those outside the limit do not', async () => {
    const hosts = boxes('b', 'dead');
    const config = { FAIL_PERCENT: 10 };
    expect((await hosts.run(deploy, { config })).stop.cause).toBe('failures');
    expect(hosts.log()).toEqual([]);
    expect((await hosts.run(deploy, { config, exclude: ['*dead'] })).ok).toBe(true);
  });

  test.each([{ SERIAL: true }, { PARALLEL: 1 }, { NO_WAIT: true, PARALLEL: 1 }])(
    'with %o the second host is not touched',
    async (mode) => {
      const hosts = boxes('a', 'b');
      await hosts.run(() => shell({ commands: 'echo $BOX >>"$LOG"; false' }), { config: { FAIL_PERCENT: 0, ...mode } });
      expect(hosts.log()).toEqual(['a']);
    },
  );

  test('fail() fails one host; stopHost() ends one cleanly', async () => {
    const hosts = boxes('a', 'b');
    const report = await hosts.run(({ host }) => {
      log('before');
      if (is(host, 'a')) fail('unsupported');
      stopHost('nothing more here');
      log('after');
    });
    expect(report.hosts).toMatchObject([
      { status: 'failed', error: 'unsupported' },
      { status: 'ok', reason: 'nothing more here' },
    ]);
    expect(hosts.log()).toEqual(['b:before']);
  });

  test('an interrupt lets the running operation end and starts no other', async () => {
    const hosts = boxes('a');
    const report = await hosts.run(({ state }) => {
      state.addCallbackHandler({ commandStart: () => state.interrupt() });
      log('running');
      log('next');
    });
    expect([hosts.log(), report.statuses(), report.stop.cause]).toEqual([
      ['a:running'],
      ['changed', 'skipped'],
      'interrupted',
    ]);
  });
});

describe('modes', () => {
  const two = () => {
    log('1');
    log('2');
  };

  test('by default hosts go in lockstep; SERIAL finishes one host first', async () => {
    const [lockstep, serial] = [boxes('a', 'b'), boxes('a', 'b')];
    await lockstep.run(two);
    expect(lockstep.log().map((line) => line.at(-1))).toEqual(['1', '1', '2', '2']);
    await serial.run(two, { config: { SERIAL: true } });
    expect(serial.log()).toEqual(['a:1', 'a:2', 'b:1', 'b:2']);
  });

  test('NO_WAIT lets a host run ahead', async () => {
    const { ok } = await boxes('a', 'b').run(
      () => {
        shell({ commands: '[ $BOX = a ] || until [ -e ../a/f ]; do sleep 0.01; done', timeout: 20 });
        write({ path: 'f' });
      },
      { config: { NO_WAIT: true } },
    );
    expect(ok).toBe(true);
  });

  test.each([{}, { NO_WAIT: true }])('serial, parallel and runOnce hold with %o', async (config) => {
    const hosts = boxes('a', 'b', 'c');
    const report = await hosts.run(
      () => {
        shell({ commands: ALONE, serial: true });
        shell({ commands: ALONE, parallel: 1 });
        log('once', { runOnce: true });
      },
      { config },
    );
    expect([report.ok, hosts.log()]).toEqual([true, ['a:once']]);
    expect(report.hosts[2].operations[2]).toMatchObject({ status: 'skipped', reason: 'runs once, on @box/a' });
  });

  test('runOnce moves on from a failed host, and its own failure fails all', async () => {
    const hosts = boxes('a', 'b', 'c');
    const report = await hosts.run(() => {
      failOn('a');
      shell({ commands: 'echo $BOX >>"$LOG"; false', runOnce: true });
      log('after');
    });
    expect([statusesOf(report), hosts.log()]).toEqual([['failed', 'failed', 'failed'], ['b']]);
  });

  test('delegated operations take turns on their target', async () => {
    const hosts = boxes('a', 'b', 'lb');
    const report = await hosts.run(
      ({ host }) => {
        shell({ commands: ALONE, delegateTo: '@box/lb' });
        write({ path: host.name.at(-1), delegateTo: '@box/lb' });
      },
      { exclude: ['@box/lb'] },
    );
    expect([report.ok, hosts.read('lb', 'a'), hosts.read('lb', 'b'), hosts.read('a', 'a')]).toEqual([
      true,
      'x',
      'x',
      undefined,
    ]);
  });
});

describe('hooks and confirmation', () => {
  const names = ['beforeConnect', 'beforeFacts', 'beforeDeploy', 'afterDeploy'];

  test('hooks run in order, and only the first two in a dry run', async () => {
    for (const dry of [false, true]) {
      const calls = [];
      const config = Object.fromEntries(names.map((name) => [name, () => calls.push(name)]));
      await boxes('a').run(() => log('x'), { config, dry });
      expect(calls).toEqual(dry ? names.slice(0, 2) : names);
    }
  });

  test.each(names.slice(0, 3))('%s can stop the run with nothing changed', async (name) => {
    const hosts = boxes('a');
    const config = { [name]: () => Promise.reject(new HookError('wrong branch')) };
    await expect(hosts.run(() => log('x'), { config })).rejects.toThrow('wrong branch');
    expect(hosts.log()).toEqual([]);
  });

  test('a declined plan changes nothing', async () => {
    const hosts = boxes('a');
    const report = await hosts.run(() => log('x'), { confirm: async (steps) => steps.length === 0 });
    expect([report.stop.cause, statusesOf(report), hosts.log()]).toEqual(['declined', ['skipped'], []]);
  });
});
