import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { addDeploy, atRuntime, runOps, secret, sh } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { boxes, is, log, shell, write } from './support/boxes.ts';

const ON = { config: { HISTORY: true } };

function filesOf(b, name) {
  const state = b.path(name, '.local/state/fig-deploy');
  if (!statSync(state, { throwIfNoEntry: false })) return [];
  const paths = readdirSync(state, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /^history-.*\.json$/.test(path),
  );
  return paths.sort().map((path) => `${state}/${path}`);
}
const recordsOf = (b, name) => filesOf(b, name).map((path) => JSON.parse(readFileSync(path, 'utf8')));

test('only a run that changes a host, or fails on it, leaves a record there', async () => {
  const b = boxes('changed', 'same', 'failed');
  const deploy = ({ host }) => {
    if (is(host, 'changed')) atRuntime('Late', () => void write({ path: 'f' }));
    if (is(host, 'failed')) shell({ name: 'Break', commands: 'false' });
  };
  await b.run(deploy, { ...ON, dry: true });
  await b.run(deploy, { ...ON, label: 'site' });
  await b.run(() => void log('off'));
  expect(recordsOf(b, 'same')).toEqual([]);
  expect(recordsOf(b, 'changed')).toMatchObject([
    { deploy: 'site', host: '@box/changed', status: 'ok', changed: 1, operations: [{ name: 'test.write f' }] },
  ]);
  expect(recordsOf(b, 'failed')).toMatchObject([
    { run: recordsOf(b, 'changed')[0].run, status: 'failed', operations: [{ name: 'Break', status: 'failed' }] },
  ]);
});

test('a delegated change is recorded where it was made', async () => {
  const b = boxes('a', 'balancer');
  await b.run(() => void log('drain', { delegateTo: '@box/balancer' }), { ...ON, limit: ['@box/a'] });
  expect([recordsOf(b, 'a').length, recordsOf(b, 'balancer').length]).toEqual([0, 1]);
});

test('an interrupted run says so', async () => {
  const b = boxes('a');
  const state = b.state(ON);
  addDeploy(state, () => {
    log('first', { onSuccess: () => state.interrupt() });
    log('second');
  });
  await runOps(state);
  expect(recordsOf(b, 'a')).toMatchObject([{ status: 'interrupted', changed: 1 }]);
});

test('a record has no content, command, output or secret', async () => {
  const b = boxes('a');
  await b.run(() => {
    write({ name: `Store ${secret('hunter2hunter2')}`, path: 'f', text: 'private' });
    const change = { kind: 'attribute', subject: '/etc/app', attribute: 'token', after: 'private' };
    shell({ commands: sh`echo private`.with({ changes: [change] }) });
    shell({ commands: 'private' });
  }, ON);
  const [record] = recordsOf(b, 'a');
  expect(record.operations).toMatchObject([{}, { name: 'test.shell', paths: ['/etc/app'] }, { status: 'failed' }]);
  expect(JSON.stringify(record)).not.toMatch(/private|hunter2/);
});

test('a record and their number are bounded, and the failure and the newest stay', async () => {
  const b = boxes('a');
  await b.run(() => void log('first'), ON);
  const [first] = filesOf(b, 'a');
  for (let at = 100; at < 299; at++) writeFileSync(first.replace(/[^/]*$/, `19990101-${at}.json`), '{}');
  await b.run(() => {
    for (let at = 0; at < 40; at++) shell({ name: 'é'.repeat(500), commands: ':' });
    shell({ name: 'Last', commands: 'false' });
  }, ON);
  const files = filesOf(b, 'a');
  expect([files.length, files[0], files.at(-2)]).toEqual([181, expect.stringContaining('-120.json'), first]);
  expect(statSync(files.at(-1)).size).toBeLessThan(16_384);
  const { changed, operations } = recordsOf(b, 'a').at(-1);
  expect([changed, operations.length < 41, operations.at(-1).name]).toEqual([40, true, 'Last']);
});

test('a record that cannot be written is a warning', async () => {
  const b = boxes('a');
  mkdirSync(b.path('a', '.local'));
  writeFileSync(b.path('a', '.local/state'), '');
  const { ok, messages } = await b.run(() => void log('x'), ON);
  expect([ok, messages]).toEqual([true, [expect.stringMatching(/not in the host's history: .*Not a directory/)]]);
});
