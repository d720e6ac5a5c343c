import { readKeys } from '@fig-deploy/facts';
import {
  addDeploy,
  apt,
  disconnectAll,
  dnf,
  Inventory,
  npm,
  openrc,
  planOps,
  State,
  server,
  systemd,
} from 'fig-deploy';
import { expect, test } from 'vitest';
import { extraArguments } from '../../src/packaging/arguments.ts';
import { loadKeys } from '../../src/packaging/signing-keys.ts';
import { inRange } from '../../src/packaging/version-range.ts';

test.each([
  [() => apt.packages({ packages: '--purge' }), 'must be one package'],
  [() => apt.packages({ packages: 'nginx-' }), 'must be one package'],
  [() => apt.packages({ packages: 'nginx curl' }), 'must be one package'],
  [() => apt.packages({ packages: 'nginx', purge: true }), 'needs `present: false`'],
  [() => apt.repo({ src: 'https://example.com stable main' }), 'give `src`'],
  [() => apt.repo({ src: 'deb https://example.com stable' }), 'needs components'],
  [() => apt.repo({ uris: 'https://example.com', suites: './' }), 'needs a `filename`'],
  [() => apt.repo({ src: 'deb https://example.com ./', filename: '../x' }), 'only letters'],
  [() => apt.key({ keyserver: 'keys.example.com' }), 'needs `keyid`'],
  [() => dnf.packages({ packages: 'nginx >= 1' }), 'without a range'],
  [() => dnf.repo({ src: 'x', baseurl: 'https://example.com\ngpgcheck=0' }), 'one line'],
  [() => npm.packages({ packages: '-g' }), 'does not start with "-"'],
  [() => openrc.service({ service: '../../bin/sh' }), 'name of one service'],
  [() => server.mount({ path: '/mnt', options: 'ro,username=me%word' }), 'process list'],
  [() => systemd.service({ service: 'ssh*' }), 'name of one unit'],
  [() => systemd.service({ service: 'worker@.service' }), 'name of one unit'],
  [() => systemd.service({ service: 'ssh', masked: true, enabled: true }), 'neither running nor enabled'],
])('refuses mistake %$', async (deploy, message) => {
  const state = new State(new Inventory(['@local']), {}, { dry: true });
  addDeploy(state, () => void deploy());
  await expect(planOps(state).finally(() => disconnectAll(state))).rejects.toThrow(message);
});

test('extra arguments are split at spaces outside quotes, and never expanded', () => {
  expect(extraArguments.parse(`-t  stable -o "A=b c" --x='$y *'`)).toEqual({
    value: ['-t', 'stable', '-o', 'A=b c', '--x=$y *'],
  });
  expect(extraArguments.parse(['a b'])).toEqual({ value: ['a b'] });
});

test('a key is not taken on the strength of a subkey', async () => {
  // A primary key's packet and a subkey's, each with a body of two bytes.
  const content = Buffer.from([0x98, 2, 4, 1, 0xb8, 2, 4, 2]);
  const [{ fingerprint, subkeys }] = readKeys(content);
  expect(await loadKeys(undefined, [], content, [fingerprint])).toHaveLength(1);
  await expect(loadKeys(undefined, [], content, subkeys)).rejects.toThrow(`is a subkey of ${fingerprint}`);
});

test.each([
  ['1.10', '>=1.9, <2', true],
  ['2.0.0', '>=1.9,<2', false],
  ['1.0', '==1.0.0', true],
  ['1.0.1', '1.0', false],
  ['1.4.7', '==1.4.*', true],
  ['1.4.7', '!=1.4.*', false],
  ['1.9', '~=1.4', true],
  ['1.5.0', '~> 1.4.2', false],
  ['1.9', '~>1', true],
  ['1.0', '>1.0', false],
  ['2.0rc1', '==2.0rc1', true],
  ['2.0rc1', '>=1', undefined],
  ['1.0', '[extra]==1.0', undefined],
])('%s in %s: %s', (installed, range, verdict) => {
  expect(inRange(installed, range)).toBe(verdict);
});
