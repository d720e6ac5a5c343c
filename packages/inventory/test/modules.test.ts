import { describe, expect, test } from 'vitest';
import { inventorySource } from '../src/index.ts';
import { dataOf, groupsOf, load } from './load.ts';

describe('a module', () => {
  test('gives its exports as groups, in the order written, with all and its own name', async () => {
    const inventory = await load({
      'staging.ts': `
        export const web: string[] = await Promise.resolve(['w2', 'w1']);
        export const db = { hosts: [['d1', { port: 1 }]], data: { tier: 'db' } };
        export const _helper = 5;
        export default { 'eu-west': ['w1'] };`,
    });
    expect(groupsOf(inventory)).toEqual({
      all: ['w2', 'w1', 'd1'],
      staging: ['w2', 'w1', 'd1'],
      web: ['w2', 'w1'],
      db: ['d1'],
      'eu-west': ['w1'],
    });
    expect(inventory.dataSources('d1')).toEqual({ port: 'staging.ts', tier: 'staging.ts' });
  });

  test('data: --data, host_data, the host, groups, the file, all; a later folder wins', async () => {
    const set = (value, keys) => JSON.stringify(Object.fromEntries([...keys].map((key) => [key, value])));
    const inventory = await load(
      {
        'inv/zone.ts': `export const app = { hosts: [['@docker/a', ${set('host', 'fgh')}]], data: ${set('inline', 'cdefgh')} };`,
        'inv/group_data/all.ts': `export default ${set('all', 'abcdefgh')};`,
        'inv/group_data/zone.json': set('file', 'bcdefgh'),
        'inv/group_data/app/x.yml': set('group', 'defgh'),
        'inv/group_data/other.yml': '][',
        'site/group_data/app.js': `export const e = 'later';`,
        'inv/host_data/@docker/a.yaml': set('host_data', 'gh'),
      },
      'inv/zone.ts',
      { dataDirectories: ['site', './inv'], overrideData: { h: 'flag' } },
    );
    expect(Object.values(dataOf(inventory)['@docker/a'])).toEqual([
      'all',
      'file',
      'inline',
      'group',
      'later',
      'host',
      'host_data',
      'flag',
    ]);
  });

  test.each([
    [{ 'deploy.ts': 'export default () => {};' }, 'deploy.ts is a deploy, not an inventory'],
    [{ 'i.ts': `export const web = 'web1';` }, 'i.ts: the group web must be a list of hosts'],
    [{ 'i.ts': `export const web = ['a', undefined];` }, 'i.ts: item 2 of the group web'],
    [{ 'i.ts': `export const web = { host: ['a'] };` }, /i.ts: .*Did you mean "hosts"/],
    [{ 'i.ts': `export const web = ['-oProxyCommand=x'];` }, 'is not a host name'],
    [{ 'i.ts': 'export const web = [];' }, 'i.ts has no hosts'],
    [{ 'i.ts': `export const a = ['a'];`, 'group_data/a.py': 'x = 1' }, 'a.py: a data file is TypeScript'],
    [{ 'i.ts': `export const a = ['a'];`, 'group_data/a.yml': '- 1' }, 'a.yml: a data file must hold keys'],
    [
      { 'i.ts': `export const a = ['a'];`, 'profiles.ts': `export const b = ['b'];` },
      'the profile b must have a match',
    ],
  ])('refuses %j', (files, message) => expect(load(files)).rejects.toThrow(message));
});

describe('the first word', () => {
  const files = {
    'production.ts': `export const web = ['p'];`,
    hosts: 'h',
    'web.ts': 'export default () => {};',
    'docs/a.md': '',
  };

  test.each([
    ['a, b:22 ,me@c,[::1]:22,@docker/db.json', ['a', 'b:22', 'me@c', '[::1]:22', '@docker/db.json']],
    ['web[08:10]', ['web08', 'web09', 'web10']],
    ['web', ['web']],
    ['example.com', ['example.com']],
    ['hosts,', ['hosts']],
    ['production,', ['production']],
    ['production.ts,./hosts,@local', ['p', 'h', '@local']],
  ])('%s', async (spec, hosts) => expect((await load(files, spec)).hosts.map(String)).toEqual(hosts));

  test.each([
    'prodution.ts',
    'production',
    'production.t',
    'production.tss',
    'prodction',
    'hots',
    'hsots',
    'inventory',
    'inv/prod',
    'x.yml',
    'x.py',
    'a,x.ini',
  ])('%s is never taken for a host', (spec) => expect(load(files, spec)).rejects.toThrow('There is no inventory file'));

  test('an empty word or folder is refused', async () => {
    await expect(load(files, ' ,')).rejects.toThrow('The inventory is empty');
    await expect(load(files, 'docs')).rejects.toThrow('add a comma: docs,');
  });
});

test('a registered source stands for its hosts, on the command line and in a group', async () => {
  inventorySource({
    name: 'rack',
    load: async ({ target }) => ({ hosts: ['spare'], groups: { db: [[`db-${target}`, { a: 1, b: 1 }]] } }),
  });
  expect(groupsOf(await load({}, '@rack/7'))).toEqual({
    all: ['spare', 'db-7'],
    rack: ['spare', 'db-7'],
    db: ['db-7'],
  });
  const inventory = await load({ 'i.ts': `export const eu = [['@rack/2', { b: 2 }]];` });
  expect(groupsOf(inventory).eu).toEqual(['spare', 'db-2']);
  expect(dataOf(inventory)['db-2']).toEqual({ a: 1, b: 2 });
  expect(inventory.dataSources('db-2')).toEqual({ a: '@rack/2', b: 'i.ts' });

  inventorySource({ name: 'rack', load: () => ({ web: ['a'] }) });
  await expect(load({}, '@rack')).rejects.toThrow('@rack: load() must return');
});

test('a group may be a pair of hosts and data, as in pyinfra', async () => {
  const inventory = await load({ 'inventory.mjs': "export const web = [['a', ['b', { port: 2 }]], { port: 1 }];" });
  expect(inventory.getGroup('web').map((host) => host.data.port)).toEqual([1, 2]);
});
