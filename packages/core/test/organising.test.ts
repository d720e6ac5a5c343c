import { readdirSync } from 'node:fs';
import { atRuntime, debug, deploy, fail, handler, local, rolling, sh, task } from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';
import { splitIntoBatches } from '../src/model/deploy/rolling.ts';
import { boxes, log, shell, write } from './support/boxes.ts';

describe('tasks', () => {
  const site = () => {
    log('first');
    task('Web', () => {
      log('install');
      task('Config', () => log('conf'));
    });
    log('last');
  };

  test.each([
    [{ only: ['web'] }, ['install', 'conf'], 'not selected by --only'],
    [{ only: ['Web'], skip: ['Conf*'] }, ['install'], 'not selected by --only'],
    [{ skip: ['first', 'Config'] }, ['install', 'last'], '--skip first'],
    [{ startAt: 'Config' }, ['conf', 'last'], 'before --start-at Config'],
  ])('%o', async (options, words, reason) => {
    const hosts = boxes('a');
    const { operations } = await hosts.run(site, options);
    expect(hosts.log()).toEqual(words.map((word) => `a:${word}`));
    expect(operations[0].reason).toBe(reason);
    expect(operations[2].tasks).toEqual(['Web', 'Config']);
  });

  test('a name that matches nothing is a mistake', async () => {
    await expect(boxes('a').run(site, { skip: ['Cnofig'] })).rejects.toThrow('Did you mean "Config"?');
  });

  test.each([
    [
      ['run', 'skip', 'continue'],
      ['first', 'conf', 'last'],
    ],
    [['run', 'quit'], ['first']],
  ])('stepping with %j asks once for all hosts', async (given, words) => {
    const hosts = boxes('a', 'b');
    const answers = [...given];
    await hosts.run(site, { step: async () => answers.shift() ?? 'skip' });
    expect(hosts.log().filter((line) => line.startsWith('b:'))).toEqual(words.map((word) => `b:${word}`));
  });

  test('conditions add up, and an operation overrides the rest', async () => {
    const hosts = boxes('a');
    const report = await hosts.run(() => {
      task('off', { if: () => false }, () => log('never', { if: () => true }));
      task('lenient', { ignoreErrors: true }, () => {
        shell({ commands: 'false' });
        shell({ commands: 'false', ignoreErrors: false });
      });
    });
    expect(report.hosts[0].counts).toMatchObject({ skipped: 1, ignored: 1, failed: 1 });
  });

  test('an error in an async task is not lost when nobody awaits it', async () => {
    await expect(boxes('a').run(() => void task('t', async () => JSON.parse('{')))).rejects.toThrow(SyntaxError);
  });
});

describe('deploys', () => {
  const inner = deploy(
    {
      data: { port: 1, user: 'inner', mode: 'inner' },
      args: { name: { type: 'string', positional: true }, tls: { type: 'boolean' } },
    },
    ({ host, args }) =>
      void shell({
        commands: sh`echo ${[host.data.port, host.data.user, host.data.mode, args.name, `${args.tls}`]} $E`,
      }),
  );

  test('one calls another with its own and global arguments, under its data and the inventory', async () => {
    const outer = deploy({ data: { port: 2, user: 'outer' } }, () => inner({ name: 'site', env: { E: 'env' } }));
    const { operations } = await boxes('a').run(outer, { data: { port: 3 } });
    expect(operations[0].stdout).toBe('3 outer inner site false env\n');
  });

  test('arguments are checked', async () => {
    await expect(boxes('a').run(inner)).rejects.toThrow('"name" is required');
    await expect(boxes('a').run(inner, { args: { name: 'x', tls: 'yes' } })).rejects.toThrow('must be true or false');
  });
});

describe('atRuntime', () => {
  test('plain control flow works on real output, and not in a dry run', async () => {
    const hosts = boxes('a');
    const site = () => {
      shell({ commands: 'echo one two >list' });
      atRuntime('each', async () => {
        const { stdout } = await shell({ commands: 'cat list' });
        debug({ stdout });
        for (const path of stdout.split(' ')) write({ path });
      });
      log('after');
    };
    expect((await hosts.run(site, { dry: true })).statuses()).toEqual(['changed', 'unknown', 'changed']);
    const { operations, messages } = await hosts.run(site);
    expect(readdirSync(hosts.path('a'))).toEqual(['list', 'one', 'two']);
    expect(operations.map(({ name }) => name).slice(1)).toEqual([
      'each',
      'test.shell cat list',
      'test.write one',
      'test.write two',
      'after',
    ]);
    expect(messages).toEqual(["{ stdout: 'one two' }"]);
  });

  test('a failure throws: finally runs, and catch saves the host', async () => {
    const hosts = boxes('a');
    const report = await hosts.run(() => {
      atRuntime('caught', async () => {
        try {
          await shell({ commands: 'exit 7' });
        } catch (error) {
          await log(`caught ${error.exitCode}`);
        }
      });
      atRuntime('uncaught', async () => {
        try {
          fail('unhealthy');
        } finally {
          await log('finally');
        }
      });
      log('never');
    });
    expect(hosts.log()).toEqual(['a:caught 7', 'a:finally']);
    expect(report.hosts[0]).toMatchObject({ status: 'failed', error: 'unhealthy', counts: { ignored: 1, failed: 1 } });
  });

  test('a failure that nobody awaits fails the block and skips the rest', async () => {
    const hosts = boxes('a');
    const { statuses } = await hosts.run(() =>
      atRuntime('careless', () => {
        shell({ commands: 'false' });
        log('never');
      }),
    );
    expect([statuses(), hosts.log()]).toEqual([['failed', 'failed', 'skipped'], []]);
  });
});

describe('rolling', () => {
  const reload = handler('reload', () => log('reload'));
  const rollout = (options, broken) => () => {
    log('before');
    rolling(options, () => {
      write({ path: 'app', notify: reload });
      shell({ commands: `[ $BOX != ${broken} ]` });
    });
    log('after');
  };

  test.each([{}, { NO_WAIT: true }])(
    'a batch finishes, with its handlers, before the next starts, with %o',
    async (config) => {
      const hosts = boxes('a', 'b', 'c');
      const { events } = await hosts.run(rollout({ batch: [1, '100%'] }, 'none'), { config });
      expect(
        hosts
          .log()
          .map((line) => line.slice(2))
          .join(' '),
      ).toBe('before before before reload reload reload after after after');
      expect(hosts.log()[3]).toBe('a:reload');
      expect(events.filter(({ type }) => type === 'batchStart').map((event) => event.hosts.length)).toEqual([1, 2]);
      const count = (wanted) => events.filter(({ type }) => type === wanted).length;
      expect([count('operationStart'), count('operationEnd')]).toEqual([5, 5]);
    },
  );

  test.each([{}, { SERIAL: true }])('a failed canary leaves the other hosts untouched, with %o', async (config) => {
    const hosts = boxes('a', 'b', 'c');
    const report = await hosts.run(rollout({ batch: [1, '50%'] }, 'a'), { config });
    expect(report.hosts.map(({ status }) => status)).toEqual(['failed', 'skipped', 'skipped']);
    expect([hosts.read('b', 'app'), hosts.read('c', 'app')]).toEqual([undefined, undefined]);
  });

  test('failPercent tolerates some failures', async () => {
    const report = await boxes('a', 'b', 'c').run(rollout({ batch: 1, failPercent: 50 }, 'b'));
    expect(report.hosts.map(({ status }) => status)).toEqual(['ok', 'failed', 'ok']);
  });

  test('batch sizes', async () => {
    const sizes = (count, batch) => splitIntoBatches(Array(count).fill(0), batch).map(({ length }) => length);
    expect(sizes(9, [1, '25%'])).toEqual([1, 2, 2, 2, 2]);
    expect(sizes(2, ['1%'])).toEqual([1, 1]);
    await expect(boxes('a').run(() => rolling({ batch: 0 }, () => {}))).rejects.toThrow('"batch" must be a count');
  });
});

test('local.shell', () => {
  expect(local.shell(sh`echo ${'a  b'} $X; pwd`, { env: { X: '1' }, chdir: '/' })).toBe('a  b 1\n/');
  expect(() => local.shell('echo why >&2; exit 3')).toThrow('exited with code 3.\nwhy');
  expect(local.shell('echo out; false', { ignoreErrors: true })).toBe('out');
});
