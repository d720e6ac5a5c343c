import { writeFileSync } from 'node:fs';
import {
  arg,
  atRuntime,
  FactError,
  FactNotCollected,
  FactPreconditionError,
  fact,
  MissingCommandError,
  operation,
  sh,
} from '@fig-deploy/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { boxes, Content, is, shell, write } from './support/boxes.ts';

afterEach(() => vi.restoreAllMocks());

function skipAhead(ms) {
  const now = Performance.prototype.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + ms);
}

const reading = (wanted, seen = []) =>
  operation({
    name: 'test.reading',
    async *plan(_args, { host }) {
      seen.push(await host.getFact(wanted));
      yield 'true';
    },
  });

describe('batching', () => {
  test.each([30, 300])('%i operations with nothing to change take one request', async (count) => {
    const hosts = boxes('a');
    for (let i = 0; i < count; i++) writeFileSync(hosts.path('a', `f${i}`), 'x');
    const { hosts: reports, statuses } = await hosts.run(() => {
      for (let i = 0; i < count; i++) write({ path: `f${i}`, if: () => true });
    });
    expect(statuses()).toEqual(Array(count).fill('unchanged'));
    expect(reports[0].requests).toBe(1);
  });

  test('the facts for what follows a change travel behind it', async () => {
    const hosts = boxes('a');
    for (let i = 1; i < 20; i++) writeFileSync(hosts.path('a', `f${i}`), 'x');
    const { hosts: reports } = await hosts.run(() => {
      for (let i = 0; i < 20; i++) write({ path: `f${i}` });
    });
    expect(reports[0]).toMatchObject({ requests: 2, counts: { changed: 1, unchanged: 19 } });
  });

  test('a batched fact runs one command, merges duplicates and fails item by item', async () => {
    const hosts = boxes('a');
    const Upper = fact({
      name: 'test.Upper',
      args: { word: arg.string() },
      batch: {
        command: (all) => sh`echo ${all.map(({ word }) => word)} | tee -a "$LOG" | tr a-z A-Z`,
        process: ({ stdout }) =>
          stdout
            .toString()
            .trim()
            .split(' ')
            .map((word) => (word === 'BAD' ? new Error('no') : word)),
      },
    });
    let answers;
    await hosts.run(async ({ host }) => {
      answers = await Promise.allSettled(['x', 'bad', 'y', 'x'].map((word) => host.getFact(Upper, { word })));
    });
    expect(hosts.log()).toEqual(['x bad y']);
    expect(answers.map(({ value, reason }) => value ?? reason.constructor)).toEqual(['X', FactError, 'Y', 'X']);
  });

  test('a derived fact passes its global arguments on', async () => {
    const Word = fact({ name: 'test.Word', command: () => 'echo "$WORD $LC_ALL"', process: ([line]) => line });
    const Loud = fact({ name: 'test.Loud', derive: async (_args, { host }) => `${await host.getFact(Word)}!` });
    let value;
    await boxes('a').run(async ({ host }) => {
      value = await host.getFact(Loud, { env: { WORD: 'hi' } });
    });
    expect(value).toBe('hi C!');
  });
});

describe('freshness', () => {
  test('an operation sees what an earlier one did, though the plan could not', async () => {
    const hosts = boxes('a');
    writeFileSync(hosts.path('a', 'conf'), 'x');
    const deploy = () => {
      shell({ commands: 'echo packaged >conf' });
      write({ path: 'conf' });
    };
    expect((await hosts.run(deploy, { dry: true })).operations[1]).toMatchObject({
      status: 'unchanged',
      provisional: true,
    });
    expect((await hosts.run(deploy)).statuses()).toEqual(['changed', 'changed']);
    expect(hosts.read('a', 'conf')).toBe('x');
  });

  test('a plan does not survive a wait at the prompt', async () => {
    const hosts = boxes('a');
    writeFileSync(hosts.path('a', 'conf'), 'x');
    const confirm = async () => {
      writeFileSync(hosts.path('a', 'conf'), 'edited meanwhile');
      skipAhead(500);
      return true;
    };
    expect((await hosts.run(() => write({ path: 'conf' }), { confirm })).statuses()).toEqual(['changed']);
  });

  test('facts expire while other hosts work', async () => {
    const hosts = boxes('a', 'b');
    writeFileSync(hosts.path('b', 'conf'), 'x');
    const { statuses } = await hosts.run(({ host }) => {
      if (is(host, 'a')) shell({ commands: 'echo other >../b/conf', onSuccess: () => skipAhead(6000) });
      else write({ path: 'conf' });
    });
    expect(statuses(1)).toEqual(['changed']);
  });

  test('what has been yielded runs before a later fact is read', async () => {
    const hosts = boxes('a');
    const twice = operation({
      name: 'test.twice',
      async *plan(_args, { host }) {
        yield* write.plan({ path: 'one', text: 'first' });
        yield* write.plan({ path: 'two', text: `${await host.getFact(Content, { path: 'one' })}, again` });
      },
    });
    const { operations } = await hosts.run(() => twice(), { dry: true });
    expect(operations[0].commands[1]).toContain('first, again');
    await hosts.run(() => twice());
    expect(hosts.read('a', 'two')).toBe('first, again');
  });

  test('polling at run time is never answered from the cache', async () => {
    const hosts = boxes('a');
    const seen = [];
    await hosts.run(() =>
      atRuntime('poll', async ({ host }) => {
        seen.push(await host.getFact(Content, { path: 'flag' }));
        writeFileSync(hosts.path('a', 'flag'), 'up');
        seen.push(await host.getFact(Content, { path: 'flag' }));
      }),
    );
    expect(seen).toEqual([undefined, 'up']);
  });
});

describe('errors', () => {
  test('a failure is never the default', async () => {
    const Denied = fact({
      name: 'test.Denied',
      command: () => 'echo denied >&2; exit 1',
      default: () => 'absent',
      process: () => 'there',
    });
    const { operations, ok } = await boxes('a').run(() => reading(Denied)());
    expect(ok).toBe(false);
    expect(operations[0]).toMatchObject({ status: 'failed', error: 'Could not read test.Denied: denied' });
  });

  test('a lost shell fails the host, even with ignoreErrors', async () => {
    const Fatal = fact({
      name: 'test.Fatal',
      command: () => 'kill -9 $$',
      default: () => 'absent',
      process: () => 'there',
    });
    const seen = [];
    const { hosts } = await boxes('a').run(() => reading(Fatal, seen)({ ignoreErrors: true }));
    expect(hosts[0].status).toBe('failed');
    expect(seen).toEqual([]);
  });

  test('a missing command gives the default: silently in the plan, with a warning in Execute', async () => {
    const Missing = fact({
      name: 'test.Missing',
      requiresCommand: 'no-such-tool',
      command: () => 'exit 9',
      default: () => 'none',
      process: () => 'some',
    });
    const seen = [];
    const { state, messages } = await boxes('a').run(() => reading(Missing, seen)());
    expect(new Set(seen)).toEqual(new Set(['none']));
    expect([state.getWarningCount('Prepare'), state.getWarningCount('Execute')]).toEqual([0, 1]);
    expect(messages[0]).toContain('no-such-tool');
  });

  test('a precondition gives the default in the plan, and an error in Execute', async () => {
    const Guarded = fact({
      name: 'test.Guarded',
      precondition: () => 'not loaded',
      command: () => 'echo',
      default: () => 0,
      process: () => 1,
    });
    const hosts = boxes('a');
    expect((await hosts.run(() => reading(Guarded)(), { dry: true })).statuses()).toEqual(['changed']);
    expect((await hosts.run(() => reading(Guarded)())).operations[0].error).toContain('not loaded');
  });

  test('the hierarchy', () => {
    expect(new MissingCommandError('')).toBeInstanceOf(FactNotCollected);
    expect(new FactPreconditionError('')).toBeInstanceOf(FactNotCollected);
    expect(new FactNotCollected('')).toBeInstanceOf(FactError);
  });
});

test('a host outside the limit answers facts, runs nothing and is not reported', async () => {
  const hosts = boxes('lb', 'web');
  writeFileSync(hosts.path('web', 'address'), '10.0.0.2');
  const report = await hosts.run(
    async ({ inventory }) => {
      write({ path: 'conf', text: await inventory.getHost('@box/web').getFact(Content, { path: 'address' }) });
    },
    { limit: ['@box/lb'] },
  );
  expect([hosts.read('lb', 'conf'), hosts.read('web', 'conf')]).toEqual(['10.0.0.2', undefined]);
  expect(report.hosts.map(({ name }) => name)).toEqual(['@box/lb']);
});
