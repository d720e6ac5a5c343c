import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { ArgumentError, arg, call, OperationError, operation, secret, sh, task, UsageError } from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';
import { boxes, Content, log, shell, write } from './support/boxes.ts';

const append = operation({
  name: 'test.append',
  args: { path: arg.name() },
  async *plan({ path }, { host }) {
    const text = await host.getFact(Content, { path });
    if (text === undefined) throw new OperationError(`${path} is missing`);
    if (!text.endsWith('!')) yield* write.plan({ path, text: `${text}!` });
  },
});

describe('the plan', () => {
  test('a dry run changes nothing, and sees pending effects', async () => {
    const hosts = boxes('a');
    const deploy = () => {
      write({ path: 'f' });
      write({ path: 'f' });
      append({ path: 'f' });
    };
    const dry = await hosts.run(deploy, { dry: true });
    expect(readdirSync(hosts.path('a'))).toEqual([]);
    expect(dry.statuses()).toEqual(['changed', 'unchanged', 'changed']);
    expect(dry.operations[1]).toMatchObject({ reason: 'already written', provisional: undefined });
    expect((await hosts.run(deploy)).statuses()).toEqual(dry.statuses());
    expect(hosts.read('a', 'f')).toBe('x!');
  });

  test('what a pending command may mend is unknown, and the real run works', async () => {
    const hosts = boxes('a');
    const deploy = () => {
      shell({ commands: 'printf made >f' });
      const edit = append({ path: 'f' });
      log('after', { if: edit.didChange });
    };
    const dry = await hosts.run(deploy, { dry: true });
    expect([dry.ok, dry.statuses()]).toEqual([true, ['changed', 'unknown', 'unknown']]);
    expect((await hosts.run(deploy)).statuses()).toEqual(['changed', 'changed', 'changed']);
  });

  test('a failure that nothing pending can mend is predicted', async () => {
    const deploy = () => {
      write({ path: 'other' });
      append({ path: 'f' });
      write({ path: 'last' });
    };
    for (const dry of [true, false]) {
      const report = await boxes('a').run(deploy, { dry });
      expect([report.hosts[0].status, report.statuses()]).toEqual(['failed', ['changed', 'failed', 'skipped']]);
    }
  });

  test('a mistake stops the run before any change', async () => {
    const hosts = boxes('a');
    const broken = operation({
      name: 'test.broken',
      plan() {
        throw new UsageError('no such template');
      },
    });
    const run = hosts.run(() => {
      log('first');
      broken();
    });
    await expect(run).rejects.toThrow('test.broken on @box/a: no such template');
    expect(hosts.log()).toEqual([]);
    expect((await hosts.run(() => broken({ if: () => false }))).statuses()).toEqual(['skipped']);
  });

  test('a mistyped argument names the nearest one, and its line', async () => {
    const error = await boxes('a')
      .run(() => write({ pth: 'f' }))
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toBe('test.write: unknown argument "pth". Did you mean "path"?');
    expect(error.location.file).toBe(import.meta.filename);
  });

  test('willChange plans up to its operation', async () => {
    const hosts = boxes('a');
    const seen = [];
    await hosts.run(async () => {
      const [first, second] = [write({ path: 'f' }), write({ path: 'f' })];
      seen.push(await second.willChange(), await first.willChange());
    });
    expect(seen).toEqual([false, true]);
  });
});

describe('misuse says what to do', () => {
  test.each([
    ['a result read too early', () => write({ path: 'f' }).didChange(), 'was read before the operation ran'],
    ['an async condition', () => write({ path: 'f', if: async () => false }), 'not a promise'],
    ['a plan outside an operation', () => write.plan({ path: 'f' }).next(), "belongs in another operation's plan"],
    ['an operation inside a plan', () => operation({ name: 'x', plan: () => [write({ path: 'f' })] })(), 'yield*'],
    ['a plan yielded whole', () => operation({ name: 'x', plan: () => [write.plan({ path: 'f' })] })(), 'yield*'],
    ['positional arguments', () => write('f'), 'takes one object'],
    ['an undefined value in a command', () => shell({ commands: sh`rm -r /srv/${undefined}` }), 'got undefined'],
    [
      'a task that is not awaited',
      () => {
        task('slow', async () => {});
        write({ path: 'f' });
      },
      'Put `await` before task("slow")',
    ],
  ])('%s', async (_name, deploy, message) => {
    await expect(boxes('a').run(deploy)).rejects.toThrow(message);
  });

  test('an operation outside a deploy', () => {
    expect(() => write({ path: 'f' })).toThrow('was called outside a deploy');
  });
});

describe('global arguments', () => {
  test('env adds up from config, host data, task, operation and command', async () => {
    const { operations } = await boxes('a').run(
      () =>
        task('t', { env: { C: 3, D: 0 } }, () =>
          shell({ commands: sh`echo $A$B$C$D$E`.with({ env: { E: 5 } }), env: { D: 4 } }),
        ),
      { config: { ENV: { A: '1', B: '0' } }, data: { env: { B: '2' } } },
    );
    expect(operations[0].stdout).toBe('12345\n');
  });

  test('the stronger source of data wins, however each spells the key', async () => {
    const hosts = boxes('a');
    mkdirSync(hosts.path('a', '2024'));
    const deploy = () => shell({ commands: 'basename "$PWD"' });
    const { operations } = await hosts.run(deploy, {
      data: { chdir: 'weaker' },
      groups: { web: { hosts: ['@box/a'], data: { _chdir: 2024 } } },
    });
    expect(operations[0].stdout).toBe('2024\n');
  });

  test("an application's own env and timeout in host data are left alone", async () => {
    const deploy = () => shell({ commands: 'sleep 0.3' });
    expect((await boxes('a').run(deploy, { data: { env: 'production', timeout: 0.05 } })).ok).toBe(true);
    expect(
      (await boxes('a').run(() => shell({ commands: 'sleep 20' }), { data: { _timeout: 0.05 } })).operations[0].error,
    ).toContain('timeout of 0.05 s');
  });

  test('chdir, stdin, shellExecutable and successExitCodes', async () => {
    const hosts = boxes('a');
    mkdirSync(hosts.path('a', 'sub'));
    const { statuses } = await hosts.run(() => {
      write({ path: 'f', chdir: 'sub' });
      write({ path: 'f', chdir: 'sub' });
      shell({
        commands: 'cat >in; [[ a == a ]] && exit 3',
        stdin: ['1', '2'],
        shellExecutable: 'bash',
        successExitCodes: [3],
      });
    });
    expect(statuses()).toEqual(['changed', 'unchanged', 'changed']);
    expect([hosts.read('a', 'sub', 'f'), hosts.read('a', 'in')]).toEqual(['x', '1\n2\n']);
  });

  test('commands stop at the first failure, unless continueOnError', async () => {
    const hosts = boxes('a');
    let handle;
    const { operations, ok } = await hosts.run(() => {
      handle = shell({ commands: ['echo out; echo why >&2; exit 4', 'touch stopped'], ignoreErrors: true });
      shell({ commands: ['false', 'touch continued'], ignoreErrors: true, continueOnError: true });
      shell({
        commands: [sh`false`.with({ continueOnError: false }), 'touch pinned'],
        ignoreErrors: true,
        continueOnError: true,
      });
      log('rescue', { if: handle.didError });
    });
    expect([ok, readdirSync(hosts.path('a')), hosts.log()]).toEqual([true, ['continued'], ['a:rescue']]);
    expect(operations[0]).toMatchObject({
      status: 'failed',
      ignored: true,
      error: expect.stringContaining('exited with code 4: why'),
    });
    expect(operations[1].status).toBe('failed');
    expect([handle.stdout, handle.stderrLines, handle.exitCode, handle.didSucceed()]).toEqual([
      'out',
      ['why'],
      4,
      false,
    ]);
  });

  test('retries and retryUntil', async () => {
    const count = 'echo >>tries; wc -l <tries';
    let failing;
    let polling;
    const { events, statuses } = await boxes('a').run(() => {
      failing = shell({ commands: `[ $(${count}) -ge 3 ]`, retries: 5, retryDelay: 0 });
      polling = shell({ commands: count, retries: 5, retryDelay: 0, retryUntil: ({ stdout }) => Number(stdout) === 5 });
      shell({ commands: 'true', retries: 1, retryDelay: 0, retryUntil: () => false });
    });
    expect([failing.retryAttempts, polling.retryAttempts, polling.wasRetried]).toEqual([2, 1, true]);
    expect(statuses()).toEqual(['changed', 'changed', 'failed']);
    expect(events.filter(({ type }) => type === 'operationHostRetry')).toHaveLength(4);
  });

  test('a command is not sent again after its shell was lost', async () => {
    const hosts = boxes('a');
    const { ok } = await hosts.run(() =>
      shell({ commands: 'echo ran >>"$LOG"; kill -9 $$', retries: 3, retryDelay: 0 }),
    );
    expect([ok, hosts.log()]).toEqual([false, ['ran']]);
  });

  test('conditions around a change, and callbacks after it', async () => {
    const hosts = boxes('a');
    const calls = [];
    const callbacks = {
      ignoreErrors: true,
      onSuccess: ({ result }) => calls.push(result.status),
      onError: ({ result }) => calls.push(result.error),
    };
    await hosts.run(() => {
      write({ path: 'never', precondition: 'test -e ready', ...callbacks });
      write({ path: 'ready', precondition: () => true, postcondition: 'test -e ready', ...callbacks });
      write({ path: 'after', postcondition: async () => false, ...callbacks });
    });
    expect(readdirSync(hosts.path('a'))).toEqual(['after', 'ready']);
    expect(calls).toEqual([
      expect.stringContaining('precondition does not hold'),
      'changed',
      'The postcondition does not hold.',
    ]);
  });

  test('an `if` that is undefined does not mean always', async () => {
    expect((await boxes('a').run(({ host }) => log('x', { if: host.data.unset }))).statuses()).toEqual(['skipped']);
  });
});

describe('commands', () => {
  test('functions run on the controller, in their turn, and never in a dry run', async () => {
    const hosts = boxes('a');
    const seen = [];
    const mixed = operation({
      name: 'test.mixed',
      *plan() {
        yield 'printf 1 >f';
        yield () => seen.push(hosts.read('a', 'f'));
        yield call(async ({ run }) => seen.push((await run('echo $N')).stdout), { env: { N: 2 } });
      },
    });
    await hosts.run(() => mixed(), { dry: true });
    expect(seen).toEqual([]);
    await hosts.run(() => mixed());
    expect(seen).toEqual(['1', '2\n']);
  });

  test('changedWhen and failedWhen', async () => {
    const deploy = () => {
      shell({ commands: sh`echo same`.with({ changedWhen: ({ stdout }) => stdout.includes('new') }) });
      shell({ commands: sh`exit 2`.with({ changedWhen: false, failedWhen: ({ exitCode }) => exitCode > 2 }) });
      shell({ commands: [sh`echo ERROR`.with({ failedWhen: ({ stdout }) => stdout.includes('ERROR') }), 'touch f'] });
    };
    const hosts = boxes('a');
    expect((await hosts.run(deploy, { dry: true })).statuses()).toEqual(['unknown', 'unchanged', 'changed']);
    expect((await hosts.run(deploy)).statuses()).toEqual(['unchanged', 'unchanged', 'failed']);
    expect(hosts.read('a', 'f')).toBeUndefined();
  });

  test('a stale write is planned again, unless that would repeat a command', async () => {
    for (const [first, status] of [
      [[], 'changed'],
      [['true'], 'failed'],
    ]) {
      const hosts = boxes('a');
      writeFileSync(hosts.path('a', 'f'), 'old');
      const edit = operation({
        name: 'test.edit',
        async *plan(_args, { host, preview }) {
          const text = await host.getFact(Content, { path: 'f' });
          if (!preview && text === 'old') writeFileSync(hosts.path('a', 'f'), 'theirs');
          yield* first;
          yield sh`[ "$(cat f)" = ${text} ] || exit 75; printf ' ours' >>f`.with({ staleExitCode: 75 });
        },
      });
      expect((await hosts.run(() => edit())).statuses()).toEqual([status]);
      expect(hosts.read('a', 'f')).toBe(status === 'changed' ? 'theirs ours' : 'theirs');
    }
  });

  test('a deprecated operation warns once', async () => {
    const old = operation({ name: 'test.old', deprecated: 'test.new', *plan() {} });
    expect((await boxes('a', 'b').run(() => [old(), old()])).messages).toEqual([
      'test.old is deprecated. Use test.new instead.',
    ]);
  });

  test('secrets reach the host, and neither the report nor the events', async () => {
    const hosts = boxes('a');
    const token = secret("s3cr3t 'token'");
    const { hosts: reports, events } = await hosts.run(
      () => shell({ commands: sh`echo ${token} | tee f; echo ${token} >&2; false` }),
      {
        streamOutput: true,
      },
    );
    expect(hosts.read('a', 'f')).toBe(`${token}\n`);
    expect(events.find(({ type }) => type === 'commandOutput').line).toBe('***');
    expect(JSON.stringify([reports, events])).not.toContain('s3cr3t');
  });
});
