import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { arg, atRuntime, handler, operation, PlanChangedError, restsOn, secret, sh } from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';
import { boxes, Content, is, log, shell, write } from './support/boxes.ts';

/** Removes the files that exist, in one command. */
const remove = operation({
  name: 'test.remove',
  args: { paths: arg.list(arg.name()) },
  async *plan({ paths }, { host }) {
    const found = await Promise.all(paths.map((path) => host.getFact(Content, { path })));
    const there = paths.filter((_, at) => found[at] !== undefined);
    if (there.length === 0) return;
    yield sh`rm -- ${there}`.with({ effects: [], terms: () => there.map((path) => ({ text: `remove ${path}` })) });
  },
});

/** Sends a local file, unless the host has a file of that name. */
const send = operation({
  name: 'test.send',
  args: { src: arg.name(), path: arg.name() },
  async *plan({ src, path }, { host }) {
    restsOn('source', () => readFileSync(src, 'utf8'));
    if ((await host.getFact(Content, { path })) === undefined)
      yield sh`cat >${path}`.with({ input: readFileSync(src) });
  },
});

/** A `confirm` that does the next thing of a list each time that it is asked. */
function answering(...answers) {
  const asked = [];
  const confirm = async (_, differences) => {
    asked.push(differences.flatMap(({ host, details }) => details.map((detail) => `${host}: ${detail}`)));
    const answer = answers.shift();
    if (typeof answer === 'function') answer();
    return answer !== false;
  };
  return { asked, confirm };
}

describe('after a prompt', () => {
  const deploy = () => {
    write({ path: 'first' });
    remove({ paths: ['x', 'y'] });
  };

  test('more to do is asked about before anything runs, and a no changes nothing', async () => {
    const b = boxes('a', 'b');
    const { asked, confirm } = answering(() => writeFileSync(b.path('b', 'y'), 'new'), false);
    const { stop } = await b.run(deploy, { confirm });
    expect(asked).toEqual([[], ['@box/b: remove y']]);
    expect([stop.cause, b.read('a', 'first'), b.read('b', 'y')]).toEqual(['declined', undefined, 'new']);
  });

  test('a second yes covers it', async () => {
    const b = boxes('a');
    const { asked, confirm } = answering(() => writeFileSync(b.path('a', 'y'), 'new'), true);
    expect((await b.run(deploy, { confirm })).ok).toBe(true);
    expect([asked.length, b.read('a', 'first'), b.read('a', 'y')]).toEqual([2, 'x', undefined]);
  });

  test('less to do is not asked about', async () => {
    const b = boxes('a');
    for (const name of ['x', 'y']) writeFileSync(b.path('a', name), '');
    const { asked, confirm } = answering(() => {
      writeFileSync(b.path('a', 'first'), 'x');
      b.remove('a', 'x');
    });
    expect((await b.run(deploy, { confirm })).statuses()).toEqual(['unchanged', 'changed']);
    expect(asked).toEqual([[]]);
  });

  test('what turns up during the run is asked about in its turn, once for all hosts', async () => {
    const b = boxes('a', 'b');
    const { asked, confirm } = answering(true, false);
    const report = await b.run(
      () => {
        shell({ commands: sh`printf new >x`.with({ effects: [] }) });
        remove({ paths: ['x'] });
      },
      { confirm },
    );
    expect(asked.map((lines) => lines.sort())).toEqual([[], ['@box/a: remove x', '@box/b: remove x']]);
    expect([report.stop.cause, report.statuses(), b.read('a', 'x')]).toEqual([
      'declined',
      ['changed', 'skipped'],
      'new',
    ]);
  });

  test.each([false, true])(
    'a command that differs in every plan is shown in its turn, and runs as shown (terms: %s)',
    async (own) => {
      let count = 0;
      const restless = operation({
        name: 'test.restless',
        async *plan(_, { host }) {
          await host.getFact(Content, { path: 'provisional' });
          const command = sh`echo ${++count} >>"$LOG"`;
          yield own ? command.with({ terms: () => [{ text: command.script }] }) : command;
        },
      });
      const b = boxes('a');
      const { asked, confirm } = answering();
      expect((await b.run(() => [shell({ commands: 'true' }), restless()], { confirm })).ok).toBe(true);
      expect([asked.length, asked.at(-1)]).toEqual([own ? 4 : 3, [`@box/a: echo ${b.log()} >>"$LOG"`]]);
    },
  );

  test('with nothing to do, the prompt costs no request', async () => {
    const b = boxes('a');
    writeFileSync(b.path('a', 'first'), 'x');
    expect((await b.run(deploy, { confirm: async () => true })).hosts[0].requests).toBe(1);
  });
});

describe('a saved plan', () => {
  async function saved(b, deploy, options) {
    const plan = b.path('plan.json');
    expect((await b.run(deploy, { savePlan: plan, ...options })).dry).toBe(true);
    return plan;
  }
  const refusal = (running) =>
    running.then(
      () => expect.unreachable('the plan was applied'),
      (error) =>
        error instanceof PlanChangedError ? error.differences.flatMap(({ details }) => details) : error.message,
    );

  test('is private, holds no secret, changes nothing, and applies twice', async () => {
    const b = boxes('a');
    const deploy = () => void write({ path: 'key', text: secret('hunter2-hunter2') });
    const plan = await saved(b, deploy);
    expect([statSync(plan).mode & 0o777, b.read('a', 'key')]).toEqual([0o600, undefined]);
    expect(b.read('plan.json')).not.toContain('hunter2');
    expect((await b.run(deploy, { plan })).statuses()).toEqual(['changed']);
    expect((await b.run(deploy, { plan })).statuses()).toEqual(['unchanged']);
  });

  test.each([
    ['other content', () => write({ path: 'f', text: 'y' }), /printf %s y/],
    ['another command', () => [write({ path: 'f' }), log('more')], /more/],
    ['another environment', () => write({ path: 'f', env: { A: 1 } }), /not as planned/],
    ['the same command twice', () => [write({ path: 'f' }), log('one'), log('one')], /one/],
    ['another order', () => [log('one'), write({ path: 'f' })], /later than/],
    ['a step that nobody can foresee', () => [write({ path: 'f' }), atRuntime('Any', () => {})], /is new/],
  ])('refuses %s', async (_, other, expected) => {
    const b = boxes('a');
    const plan = await saved(b, () => [write({ path: 'f' }), log('one')]);
    expect(String(await refusal(b.run(other, { plan })))).toMatch(expected);
    expect([b.read('a', 'f'), b.log()]).toEqual([undefined, []]);
  });

  test('binds the arguments, the code and the local files of steps that are not certain', async () => {
    const b = boxes('a');
    const src = b.path('source');
    writeFileSync(src, 'reviewed');
    writeFileSync(b.path('a', 'sent'), 'old');
    const deploy = (paths, block) => () => {
      shell({ commands: 'rm sent' });
      remove({ name: 'Remove', paths });
      send({ src, path: 'sent' });
      atRuntime('Later', block);
    };
    const block = () => log('a');
    const plan = await saved(b, deploy(['x'], block));
    expect(await refusal(b.run(deploy(['y'], block), { plan }))).toEqual(['its arguments have changed']);
    const otherCode = deploy(['x'], () => log('b'));
    expect(await refusal(b.run(otherCode, { plan }))).toEqual(['its arguments have changed']);
    writeFileSync(src, 'not reviewed');
    expect(await refusal(b.run(deploy(['x'], block), { plan }))).toEqual(['send the local source (not as planned)']);

    writeFileSync(src, 'reviewed');
    const config = { beforeDeploy: () => writeFileSync(src, 'swapped') };
    const { operations } = await b.run(deploy(['x'], block), { plan, config });
    expect([operations[2].error, b.read('a', 'sent')]).toEqual([expect.stringContaining('local source'), undefined]);
  });

  test('fails a host before a certain step that has more to do, whatever ignoreErrors and retries say', async () => {
    const b = boxes('a', 'b');
    const deploy = () => {
      remove({ paths: ['x'], ignoreErrors: true, retries: 2 });
      log('after');
    };
    const plan = await saved(b, deploy);
    const config = { beforeDeploy: () => writeFileSync(b.path('a', 'x'), 'new') };
    const { hosts } = await b.run(deploy, { plan, config });
    expect(hosts[0]).toMatchObject({ status: 'failed', error: expect.stringContaining('remove x') });
    expect([b.read('a', 'x'), b.log()]).toEqual(['new', ['b:after']]);
  });

  test('lets a right deploy through: error handling, late handlers, delegates and runOnce', async () => {
    const b = boxes('a', 'b', 'hub');
    const deploy = ({ host }) => {
      if (is(host, 'hub')) return void remove({ paths: ['shared'], name: 'Tidy' });
      const late = handler('Late', () => log('late'));
      const risky = shell({ commands: 'false', ignoreErrors: true });
      log('recover', { if: risky.didError });
      log('once', { runOnce: true, if: () => true });
      write({ path: 'shared', text: 'x', delegateTo: '@box/hub' });
      remove({ paths: ['shared'], delegateTo: '@box/hub' });
      atRuntime('Notify', async () => void (await write({ path: 'n', notify: late })));
    };
    const plan = await saved(b, deploy);
    expect((await b.run(deploy, { plan })).hosts.map(({ error }) => error)).toEqual([undefined, undefined, undefined]);
    expect(b.log().sort()).toEqual(['a:late', 'a:once', 'a:recover', 'b:late', 'b:recover']);
  });

  test('covers its own hosts, or some of them', async () => {
    const b = boxes('a', 'b');
    const deploy = () => log('ran');
    const plan = await saved(b, deploy, { limit: ['@box/a'] });
    expect(await refusal(b.run(deploy, { plan }))).toBe(
      `The plan ${plan} is for other hosts. It does not cover @box/b.`,
    );
    await saved(b, deploy);
    expect(await refusal(boxes('a').run(deploy, { plan }))).toMatch(/The inventory lacks @box\/b/);
    expect(await refusal(b.run(deploy, { plan, data: { ssh_hostname: 'other' } }))).toMatch(
      /another address for @box\/a/,
    );
    expect(b.log()).toEqual([]);
    await b.run(deploy, { plan, limit: ['@box/b'] });
    expect(b.log()).toEqual(['b:ran']);
  });

  test.each([
    ['cut short', (text) => text.slice(0, 100), /is damaged: it is not JSON/],
    ['empty', () => '', /is damaged/],
    ['edited', (text) => text.replace('"certain": true', '"certain": false'), /does not match its checksum/],
    ['of a later version', (text) => text.replace('"version": 1', '"version": 2'), /has version 2.*reads version 1/],
    ['some other JSON', () => '{"version":1}', /is not a saved plan/],
  ])('is refused by name when %s', async (_, damage, expected) => {
    const b = boxes('a');
    const plan = await saved(b, () => log('ran'));
    writeFileSync(plan, damage(b.read('plan.json')));
    const message = await refusal(b.run(() => log('ran'), { plan }));
    expect(message).toMatch(expected);
    expect([message.includes(plan), b.log()]).toEqual([true, []]);
  });

  test('survives a BOM and CRLF, and is never written over another file', async () => {
    const b = boxes('a');
    const plan = await saved(b, () => log('ran'));
    writeFileSync(plan, `\uFEFF${b.read('plan.json').replaceAll('\n', '\r\n')}`);
    expect((await b.run(() => log('ran'), { plan })).ok).toBe(true);
    await expect(b.run(() => {}, { savePlan: b.path('log') })).rejects.toThrow(
      /is not a saved plan, so it is left alone/,
    );
    expect(b.log()).toEqual(['a:ran']);
  });
});
