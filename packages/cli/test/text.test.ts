import { secret } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { groupHosts } from '../src/output/grouping.ts';
import { hostList } from '../src/output/host-list.ts';
import { Keyword, toData, toJson } from '../src/output/json.ts';
import { abridged, plain, red, render } from '../src/output/text.ts';

test('only our own styles reach a terminal', () => {
  expect(render(red('a\x1b[2Jb\rc\u202ed\ne'), { terminal: true, color: true })).toBe('\x1b[31mabcd e\x1b[39m');
});

test('a secret is masked when colour codes split it, and before a line is cut', () => {
  secret('opensesame');
  expect(plain('open\x1b[1msesame')).toBe('***');
  expect(abridged('1234 opensesame 6789 and more', 14)).toBe('1234 *** 6 ...');
});

test("JSON masks values and users' keys, but not its own words", () => {
  secret('changed');
  expect(toJson({ status: new Keyword('changed'), data: toData(new Map([['changed', 'changed\x9b']])) })).toBe(
    '{"status":"changed","data":{"***":"***\\u009b"}}',
  );
});

test('JSON masks a secret that was read as a number, and no other number', () => {
  secret('902211');
  expect(toJson(toData({ password: 902211, sizes: [19022110] }))).toBe('{"password":"***","sizes":[19022110]}');
});

test("secrets that differ only by their host's name stay masked when the hosts share a row", () => {
  const hosts = ['db1', 'db2', 'db3', 'db4'];
  const groups = groupHosts(hosts.map((host) => [host, `${host} refused ${secret(`pepper-${host}`)}`]));
  expect(groups).toEqual([{ hosts, value: '<host> refused ***' }]);
});

test('a thousand hosts fit on a line', () => {
  const names = Array.from({ length: 1000 }, (_, at) => `web${String(at + 1).padStart(4, '0')}.eu1`);
  expect(hostList(['db', ...names], 3)).toBe('db, web0001.eu1..web1000.eu1 (1001 hosts)');
  expect(
    hostList(
      names.filter((_, at) => at % 2),
      2,
    ),
  ).toBe('web0002.eu1, web0004.eu1 and 498 more');
  expect(groupHosts(names.map((name, at) => [name, at ? `no route to ${name}` : `${name} refused`]))).toEqual([
    { hosts: names.slice(0, 1), value: 'web0001.eu1 refused' },
    { hosts: names.slice(1), value: 'no route to <host>' },
  ]);
});
