import { writeFileSync } from 'node:fs';
import { addDeploy, operation, planOps, runOps, sh } from '@fig-deploy/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { boxes, Content, log, write } from './support/boxes.ts';

/** Gives a function that lets a minute pass. */
function clock() {
  const now = performance.now.bind(performance);
  let ahead = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now() + ahead);
  onTestFinished(() => spy.mockRestore());
  return () => {
    ahead += 60_000;
  };
}

test('a plan that has lain for a while is read again', async () => {
  const [b, wait] = [boxes('a'), clock()];
  writeFileSync(b.path('a', 'f'), 'x');
  const state = b.state();
  addDeploy(state, () => write({ path: 'f' }));
  await planOps(state);
  b.remove('a', 'f');
  wait();
  await runOps(state);
  expect(b.read('a', 'f')).toBe('x');
});

test('after slow planning, a host is read again only where something is to be done', async () => {
  const [b, wait] = [boxes('done', 'due'), clock()];
  writeFileSync(b.path('done', 'f'), 'x');
  let planned = 0;
  const hostPlanned = () => {
    if (++planned < 2) return;
    writeFileSync(b.path('due', 'f'), 'x');
    wait();
  };
  const { hosts } = await b.run(() => write({ path: 'f' }), { config: { callbacks: [{ hostPlanned }] } });
  expect(hosts.map(({ requests, counts }) => [requests, counts.changed])).toEqual([
    [1, 0],
    [2, 0],
  ]);
});

test('a step with nothing to do is planned once behind a command, and is provisional', async () => {
  let plans = 0;
  const look = operation({
    name: 'test.look',
    async *plan(_, { host }) {
      plans++;
      if (await host.getFact(Content, { path: 'f' })) yield sh`rm f`;
    },
  });
  const deploy = () => {
    log('first');
    look();
  };
  const { operations } = await boxes('a').run(deploy, { dry: true });
  expect([plans, operations[1].status, operations[1].provisional]).toEqual([1, 'unchanged', true]);
});
