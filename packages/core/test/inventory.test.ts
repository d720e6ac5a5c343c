import { hostname } from 'node:os';
import { connectAll, Inventory, registerConnector, State, UsageError } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { boxes } from './support/boxes.ts';

const inventory = () =>
  new Inventory({
    data: { a: 'all', b: 'all', c: 'all', d: 'all' },
    groups: {
      web: { hosts: [['web1', { c: 'host', d: 'host' }], 'web2'], data: { b: 'web', c: 'web', d: 'web' } },
      eu: { hosts: ['web1', 'db1'], data: { b: 'eu' } },
    },
    overrideData: { d: 'override' },
  });

const limited = (options, from = inventory()) => new State(from, {}, options).limitHosts.map(String);

test('data: override, then host, then the group with the later name, then all', () => {
  const hosts = inventory();
  expect(hosts.getHost('web1').data).toEqual({ a: 'all', b: 'web', c: 'host', d: 'override' });
  expect(hosts.dataSources('web1')).toEqual({ a: 'group all', b: 'group web', c: 'host web1', d: 'override' });
  limited({ limit: ['eu'] }, hosts);
  expect(hosts.getHost('web1').data.b).toBe('web');
  hosts.addGroup('eu', { priority: 1 });
  expect(hosts.getHost('web1').groups).toEqual(['all', 'web', 'eu']);
  expect(hosts.getHost('web1').data.b).toBe('eu');
});

test('limits take names, groups, globs and commas', () => {
  expect(limited({ limit: ['db1, web2'] })).toEqual(['web2', 'db1']);
  expect(limited({ limit: ['web?'], exclude: ['eu'] })).toEqual(['web2']);
  expect(() => limited({ limit: ['wbe'] })).toThrow('Did you mean "web"?');
  expect(() => limited({ limit: [''] })).toThrow('is empty');
});

test('shards split the hosts, and a new host moves no other', () => {
  const names = (count) => Array.from({ length: count }, (_, at) => `host${at}`);
  const shards = (count) =>
    [1, 2, 3].map((index) => limited({ shard: { index, count: 3 } }, new Inventory(names(count))));
  expect(shards(90).flat().sort()).toEqual(names(90).sort());
  for (const [at, shard] of shards(90).entries()) {
    expect(shard.length).toBeGreaterThan(15);
    expect(shards(91)[at].slice(0, shard.length)).toEqual(shard);
  }
  expect(() => limited({ shard: { index: 0, count: 3 } })).toThrow('numbered from 1');
});

test('bad input names its cause', () => {
  expect(() => new Inventory(['-oProxyCommand=x'])).toThrow('is not a host name');
  expect(() => new Inventory({ groups: { web: [{ name: 'a' }] } })).toThrow('Group web: each host is a name');
  expect(() => new Inventory({ groups: { web: { host: ['a'] } } })).toThrow('Did you mean "hosts"?');
  expect(() => new State(inventory(), { FAIL_PRECENT: 1 })).toThrow('Did you mean "FAIL_PERCENT"?');
  const used = inventory();
  limited({}, used);
  expect(() => limited({}, used)).toThrow('already belongs to a State');
});

test('hosts join groups by hostname and platform, whose data wins in that order', async () => {
  const groups = {
    z_static: { hosts: ['@box/a'], data: { editor: 'nano', shell: 'sh' } },
    work: { match: { hostname: `${hostname()[0]}*` }, data: { editor: 'vim', shell: 'bash' } },
    here: { match: { platform: process.platform }, data: { shell: 'zsh' } },
    home: { match: { hostname: /^no such host$/ }, data: { editor: 'emacs' } },
  };
  const { state } = await boxes('a').run(() => {}, { groups });
  const [host] = state.inventory;
  expect(host.groups).toEqual(['all', 'z_static', 'work', 'here']);
  expect(host.data).toMatchObject({ editor: 'vim', shell: 'zsh' });
});

test('a value that is an error fails only what reads it', () => {
  const hosts = new Inventory([['web1', { good: 1, bad: new UsageError('no such fact') }]]);
  const { data } = hosts.getHost('web1');
  expect({ ...data }).toEqual({ good: 1 });
  expect(() => data.bad).toThrow('no such fact');
  expect(hosts.dataSources('web1')).toHaveProperty('bad');
});

test('connect_to chooses the connector and its target, and the host keeps its name', async () => {
  const reached = [];
  registerConnector({
    name: 'recorder',
    connect({ name, target }) {
      reached.push([name, target]);
      throw new Error('far enough');
    },
  });
  await connectAll(new State(new Inventory([['db', { connect_to: '@recorder/box' }]])));
  expect(reached).toEqual([['db', 'box']]);
  await expect(connectAll(new State(new Inventory([['db', { connect_to: 5 }]])))).rejects.toThrow('connect_to must be');
});
