import { arg, fact, handler, operation, sh } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { boxes, is, log, shell, write } from './support/boxes.ts';

const Area = fact({
  name: 'test.Area',
  args: { area: arg.name() },
  dependsOn: ({ area }) => [area],
  command: () => 'true',
  process: () => true,
});
const read = operation({
  name: 'test.read',
  args: { area: arg.name(), touches: arg.list(arg.name()).default([]) },
  touches: ({ touches }) => touches,
  // biome-ignore lint/correctness/useYield: it never has anything to do
  async *plan({ area }, { host }) {
    await host.getFact(Area, { area });
  },
});
const touch = operation({
  name: 'test.touch',
  args: { areas: arg.list(arg.name()) },
  touches: ({ areas }) => areas,
  *plan() {
    yield sh`true`;
  },
});

async function marks(deploy, ...names) {
  const { hosts } = await boxes('a', ...names).run(deploy, { dry: true });
  const all = hosts.map(({ operations }) =>
    operations.map((op) => op.unsettles ?? (op.provisional ? '?' : '.')).join(''),
  );
  return all.join(' ');
}

test('only what depends on a touched area is provisional, and the cause counts it', async () => {
  const deploy = () => {
    touch({ areas: ['packages/pip', '/etc/app'] });
    for (const area of ['packages', 'packages/npm', '/etc/app/x', '/etc/apple', '/etc', 'services', 'here'])
      read({ area });
  };
  expect(await marks(deploy)).toBe('4?.?.?.?');
});

test('a command that declares nothing touches everything, but a step that reads nothing is certain', async () => {
  expect(await marks(() => [log('a'), log('b'), read({ area: 'cron' }), write({ path: 'f' })])).toBe('2.??');
});

test('doubt passes through a provisional step to what that touches', async () => {
  const deploy = () => {
    touch({ areas: 'packages' });
    read({ area: 'packages', touches: 'services' });
    read({ area: 'services' });
    read({ area: 'cron' });
  };
  expect(await marks(deploy)).toBe('2??.');
});

test('an operation keeps its areas inside another that declares none', async () => {
  const outer = operation({ name: 'test.outer', plan: () => touch.plan({ areas: 'cron' }) });
  expect(await marks(() => [outer(), read({ area: 'cron' }), read({ area: 'kernel' })])).toBe('1?.');
});

test("a third party's effects are exact for its own facts, and unsettle those that declare their areas", async () => {
  expect(await marks(() => [write({ path: 'f' }), write({ path: 'f' }), read({ area: '/srv' })])).toBe('1.?');
});

test('a condition or a handler is as certain as what it asks about', async () => {
  const deploy = () => {
    const sure = touch({ areas: 'packages' });
    touch({ areas: 'zfs', if: sure.didChange });
    read({ area: 'cron', notify: handler('Sure', () => touch({ areas: 'zfs' })) });
    read({ area: 'packages', notify: handler('Unsure', () => touch({ areas: 'zfs' })) });
  };
  expect(await marks(deploy)).toBe('2..?.?');
});

test('so is the handling of a failure that is ignored', async () => {
  expect(await marks(() => log('x', { if: shell({ commands: 'false', ignoreErrors: true }).didError }))).toBe('1?');
});

test("another host's change on a delegate unsettles what is read there", async () => {
  const deploy = ({ host }) =>
    is(host, 'a') ? touch({ areas: 'cron', delegateTo: '@box/b' }) : [read({ area: 'cron' }), read({ area: 'zfs' })];
  expect(await marks(deploy, 'b')).toBe('1 ?.');
});
