import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { atRuntime, flushHandlers, handler, notify, operation, sh, stopHost, task } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { boxes, is, log, shell, write } from './support/boxes.ts';

const restart = handler('restart', () => log('restart'));
const NOTES = ['.local', 'state', 'fig-deploy'];

test('a handler runs once a host, at the end, only after a change, and leaves nothing behind', async () => {
  const hosts = boxes('a', 'b');
  writeFileSync(hosts.path('b', 'one'), 'x');
  writeFileSync(hosts.path('b', 'two'), 'x');
  const deploy = ({ host }) => {
    write({ path: 'one', notify: restart });
    write({ path: 'two', notify: [restart] });
    if (is(host, 'a')) log('last');
  };
  const dry = await hosts.run(deploy, { dry: true });
  expect(dry.operations.at(-1)).toMatchObject({ handler: 'restart', status: 'changed' });
  expect(dry.hosts[1].operations.at(-1)).toMatchObject({ status: 'skipped', reason: 'its handler was not notified' });
  expect(readdirSync(hosts.path('a'))).toEqual([]);
  await hosts.run(deploy);
  expect(hosts.log()).toEqual(['a:last', 'a:restart']);
  expect(readdirSync(hosts.path('a'))).toEqual(['one', 'two']);
});

test('a flush runs what was notified so far, and a later change notifies again', async () => {
  const hosts = boxes('a');
  await hosts.run(() => {
    write({ path: 'one', notify: restart });
    flushHandlers();
    log('check');
    write({ path: 'one', notify: restart });
    flushHandlers();
    notify(restart);
  });
  expect(hosts.log()).toEqual(['a:restart', 'a:check', 'a:restart']);
});

test('handlers run in the order of definition, but after those that notify them', async () => {
  const hosts = boxes('a');
  const first = handler('first', () => log('first'));
  const enable = handler('enable', async () => log('enable', { notify: restart }));
  await hosts.run(() => task('t', { notify: [enable, restart, first] }, () => write({ path: 'f' })));
  expect(hosts.log()).toEqual(['a:first', 'a:enable', 'a:restart']);
});

test('a circle of handlers, and two with one name, are mistakes', async () => {
  const ping = handler('ping', () => notify(pong));
  const pong = handler('pong', () => notify(ping));
  await expect(boxes('a').run(() => notify(ping))).rejects.toThrow('in a circle');
  await expect(
    boxes('a').run(() =>
      notify(
        pong,
        handler('pong', () => {}),
      ),
    ),
  ).rejects.toThrow('Two different handlers');
});

test.each([
  ['still notifies it', () => write({ path: 'conf', notify: restart })],
  ['no longer notifies it', () => write({ path: 'conf' })],
])('after a failure the next run fires the handler once, though it changes nothing and %s', async (_name, next) => {
  const hosts = boxes('a');
  await hosts.run(() => {
    write({ path: 'conf', notify: restart });
    shell({ commands: 'false' });
  });
  expect(hosts.log()).toEqual([]);
  expect((await hosts.run(next, { dry: true })).statuses()).toEqual(['unchanged', 'changed']);
  await hosts.run(next);
  await hosts.run(next);
  expect(hosts.log()).toEqual(['a:restart']);
  expect(readdirSync(hosts.path('a'))).toEqual(['conf']);
});

test('a handler that fails, or is skipped, stays pending', async () => {
  const hosts = boxes('a');
  const reload = handler('reload', () => shell({ commands: '[ ! -e broken ] && echo reloaded >>"$LOG"' }));
  const deploy = () => write({ path: 'conf', notify: reload });
  writeFileSync(hosts.path('a', 'broken'), '');
  expect((await hosts.run(deploy)).ok).toBe(false);
  rmSync(hosts.path('a', 'broken'));
  await hosts.run(deploy, { skip: ['reload'] });
  expect(hosts.log()).toEqual([]);
  await hosts.run(deploy);
  expect(hosts.log()).toEqual(['reloaded']);
});

test('the note is on the host before the change, and has a version', async () => {
  const hosts = boxes('a');
  const { operations } = await hosts.run(() =>
    shell({ commands: `cat ${NOTES.join('/')}/*.json; false`, notify: restart }),
  );
  expect(operations[0].stdout).toBe('{"version":1,"handler":"restart"}\n');

  const note = hosts.path('a', ...NOTES, readdirSync(hosts.path('a', ...NOTES)).at(-1));
  writeFileSync(note, '{"version":1,"handler":"elsewhere"}\n');
  expect((await hosts.run(() => {})).messages).toEqual([expect.stringContaining('"elsewhere" is pending')]);
  writeFileSync(note, '{"version":2}\n');
  expect((await hosts.run(() => log('x'))).hosts[0].error).toContain('in format 2');
  expect(readFileSync(note, 'utf8')).toBe('{"version":2}\n');
});

test('nothing changes where the note cannot be written', async () => {
  const hosts = boxes('a');
  writeFileSync(hosts.path('a', '.local'), 'a file, not a folder');
  const { operations } = await hosts.run(() => write({ path: 'conf', notify: restart }));
  expect([operations[0].error, hosts.read('a', 'conf')]).toEqual([
    expect.stringContaining('XDG_STATE_HOME'),
    undefined,
  ]);
});

test.each([
  ['alone', () => {}],
  ['and by a planned operation', () => write({ path: 'planned', notify: restart })],
])('a handler notified at run time %s runs once', async (_name, also) => {
  const hosts = boxes('a');
  const deploy = () => {
    atRuntime('late', () => write({ path: 'conf', notify: restart }));
    also();
  };
  await hosts.run(deploy);
  await hosts.run(deploy);
  expect(hosts.log()).toEqual(['a:restart']);
  expect(readdirSync(hosts.path('a'))).not.toContain('.local');
});

test('a host that stops early still runs its handlers', async () => {
  const hosts = boxes('a');
  const { ok } = await hosts.run(() => {
    write({ path: 'conf', notify: restart });
    atRuntime('enough', () => stopHost());
    log('after');
  });
  expect([ok, hosts.log()]).toEqual([true, ['a:restart']]);
});

test('the plan warns of a handler that lacks the sudo of the task that notifies it', async () => {
  const change = operation({ name: 'test.change', plan: () => [sh`true`] });
  const warnings = async (own) => {
    const restart = handler('Restart', () => log('restart', own));
    const deploy = () => task('Part', { sudo: true }, () => change({ notify: restart }));
    return (await boxes('a').run(deploy, { dry: true })).messages;
  };
  expect(await warnings({})).toEqual([expect.stringContaining('The handler "Restart" runs without the sudo')]);
  expect(await warnings({ sudo: true })).toEqual([]);
  expect(await warnings({ sudo: false })).toEqual([]);
});
