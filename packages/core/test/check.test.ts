import { arg, FactError, handler, OperationError, operation, sh, task } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { boxes, Content, log, shell } from './support/boxes.ts';

/** Wants `path` to hold "x", and runs `script` to get there. */
function ensuring(script, options = {}, definition = { verify: true }) {
  return operation({
    name: 'test.ensure',
    args: { path: arg.name().default('f') },
    ...definition,
    async *plan({ path }, { host }) {
      const before = await host.getFact(Content, { path });
      const changes = [{ kind: 'attribute', subject: path, attribute: 'text', before, after: 'x' }];
      if (before !== 'x') yield sh.raw(script).with({ changes, ...options });
    },
  });
}

test('a command that succeeds without its effect fails, says what was found, and notifies nothing', async () => {
  const b = boxes('a');
  const report = await b.run(() => ensuring('printf y >f')({ notify: handler('After', () => log('handler')) }));
  expect(report.operations[0]).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('f: text is y, not x'),
  });
  expect(b.log()).toEqual([]);
});

test('the check costs no request', async () => {
  const requests = async (verify) =>
    (await boxes('a').run(() => ensuring('printf x >f')({ verify }))).hosts.map((host) => [host.status, host.requests]);
  expect(await requests(true)).toEqual([['ok', 2]]);
  expect(await requests(false)).toEqual([['ok', 2]]);
});

test('an operation opts in, and a step or a task opts out', async () => {
  const { statuses } = await boxes('a').run(() => {
    ensuring('true', {}, {})();
    ensuring('true')({ verify: false });
    task('Unchecked', { verify: false }, () => ensuring('true')());
  });
  expect(statuses()).toEqual(['changed', 'changed', 'changed']);
});

test('a failed check is tried again', async () => {
  const slow = ensuring('[ ! -e f ] || printf x >f; touch f');
  const { operations } = await boxes('a').run(() => slow({ retries: 1, retryDelay: 0 }));
  expect(operations[0]).toMatchObject({ status: 'changed', retries: 1 });
});

test('what repeats, or is not idempotent, is not left to do', async () => {
  const restart = operation({
    name: 'test.restart',
    verify: true,
    async *plan(_, { checking }) {
      yield sh`true`.with({ repeats: true });
      yield sh`true`.with({ changedWhen: false });
      yield* shell.plan({ commands: 'true' });
      if (!checking) yield sh`true`;
    },
  });
  expect((await boxes('a').run(() => restart())).statuses()).toEqual(['changed']);
});

test('where the host cannot do better, it is unchanged with a warning; after some progress, changed', async () => {
  const stuck = await boxes('a').run(() => ensuring('true', { bestEffort: true })());
  expect(stuck.operations[0]).toMatchObject({ status: 'unchanged', changes: [] });
  expect(stuck.messages).toEqual([expect.stringContaining('cannot do all that was asked: f: text is not x')]);
  const partly = await boxes('a').run(() => ensuring('printf y >f', { bestEffort: true })());
  expect([partly.statuses(), partly.messages.length]).toEqual([['changed'], 1]);
});

test.each([
  [OperationError, 'failed', []],
  [FactError, 'changed', [expect.stringContaining('could not be checked. no way in')]],
])('%o while checking leaves it %s', async (Kind, status, warnings) => {
  const locksOut = operation({
    name: 'test.lock',
    verify: true,
    *plan(_, { checking }) {
      if (checking) throw new Kind('no way in');
      yield sh`true`;
    },
  });
  const report = await boxes('a').run(() => locksOut());
  expect([report.statuses(), report.messages]).toEqual([[status], warnings]);
});
