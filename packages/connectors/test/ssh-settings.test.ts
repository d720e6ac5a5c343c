import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { maskSecrets } from '@fig-deploy/core';
import fc from 'fast-check';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { hasTool } from '../../../e2e/support/available.ts';
import { parseAddress } from '../src/ssh/address.ts';
import { readDestination } from '../src/ssh/destination.ts';
import { resolveSettings } from '../src/ssh/resolve-settings.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fig-ssh-settings-'));
afterAll(() => rmSync(scratch, { recursive: true }));
afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['web', { host: 'web' }],
  ['me@web:2222', { host: 'web', user: 'me', port: 2222 }],
  ['me@corp.example@web', { host: 'web', user: 'me@corp.example' }],
  ['ssh://web:22', { host: 'web', port: 22 }],
  ['fe80::1%eth0', { host: 'fe80::1%eth0' }],
  ['me@[::1]:2222', { host: '::1', user: 'me', port: 2222 }],
])('reads the address %s', (text, address) => {
  expect(parseAddress(text)).toEqual(address);
});

test.each(['', '-oProxyCommand=id', 'a b', '$(id)', 'web:0', 'web:ssh', '@web', '-x@web', '[::1'])(
  'refuses %j',
  (text) => {
    expect(() => parseAddress(text)).toThrow(/not a host|must be a number|user name/);
  },
);

test.each([
  [{ ssh_port: '22x' }, 'ssh_port must be a number'],
  [{ ssh_transport: 'putty' }, 'auto, ssh2, openssh'],
  [{ ssh_strict_host_key_checking: 'maybe' }, 'ssh_strict_host_key_checking must be one of'],
  [{ ssh_key: '/no/such/key' }, 'there is no file /no/such/key'],
  [{ ssh_key: '-----BEGIN\nAAAA' }, /^ssh_key must be the path of a file, not its content.$/],
  [{ ssh_user: ['a'] }, 'not a list'],
  [{ ssh_options: '-o A=b' }, 'must map OpenSSH options'],
  [{ ssh_options: { User: 'a\nProxyCommand id' } }, 'on one line'],
])('explains the bad data %j', (data, message) => {
  expect(() => readDestination('web', data)).toThrow(message);
});

test('passwords become secrets', () => {
  readDestination('web', { ssh_password: 'first-password', ssh_key_password: 12345678 });
  expect(maskSecrets('first-password 12345678')).toBe('*** ***');
});

describe.skipIf(!hasTool('ssh'))('ssh_config', () => {
  const ssh_config_file = join(scratch, 'config');

  function resolver() {
    const values = new Map();
    const shared = (key, create) => values.get(key) ?? values.set(key, create()).get(key);
    return (host) => resolveSettings(readDestination(host, { ssh_config_file }), { shared });
  }

  test('sharing answers between hosts never gives one a different answer than ssh -G', async () => {
    const hosts = ['web1', 'web2', 'WEB1', 'db'];
    const included = join(scratch, 'included');
    const lines = fc.array(
      fc.constantFrom(
        ...['Host web*', 'Host *', 'host=db web2', 'Host * !web1', 'Host "web1"', 'Host db # web1'],
        ...['Match all', 'Match final all', 'Match host web2', 'Match !originalhost db'],
        ...['HostName web1', 'HostName %h.example', 'User a', 'User b', 'Port 1', 'Port=2', 'ProxyJump j'],
        ...['UserKnownHostsFile /known/%h', 'IdentityFile /keys/%h', '# Host db', ''],
      ),
      { maxLength: 6 },
    );
    for (const [start, middle, end] of fc.sample(fc.tuple(lines, lines, lines), { seed: 1, numRuns: 15 })) {
      writeFileSync(included, middle.join('\n'));
      writeFileSync(ssh_config_file, [...start, `Include ${scratch}/inc*`, ...end].join('\n'));
      const resolve = resolver();
      for (const host of hosts) {
        const settings = await resolve(host);
        const direct = execFileSync('ssh', ['-GT', '-F', ssh_config_file, host], { encoding: 'utf8' });
        const value = (name) => new RegExp(`^${name} (.*)`, 'm').exec(direct)?.[1];
        expect([
          settings.hostname,
          settings.user,
          `${settings.port}`,
          settings.get('proxyjump'),
          settings.userKnownHostsFiles.join(' '),
        ]).toEqual(['hostname', 'user', 'port', 'proxyjump', 'userknownhostsfile'].map(value));
      }
    }
  });

  test('a thousand hosts cost one ssh -G for each way in which they are configured', async () => {
    const real = execFileSync('sh', ['-c', 'command -v ssh'], { encoding: 'utf8' }).trim();
    mkdirSync(join(scratch, 'bin'));
    writeFileSync(join(scratch, 'bin/ssh'), `#!/bin/sh\nprintf x >>'${scratch}/calls'\nexec '${real}' "$@"`, {
      mode: 0o700,
    });
    vi.stubEnv('PATH', `${scratch}/bin:${process.env.PATH}`);
    writeFileSync(
      ssh_config_file,
      'Host git\n HostName git.example\nHost *7\n User seven\nHost *\n IdentityFile /keys/%h',
    );
    const resolve = resolver();
    const all = await Promise.all(Array.from({ length: 1000 }, (_, index) => resolve(`web${index}`)));
    expect(all[997]).toMatchObject({ hostname: 'web997', user: 'seven', identityFiles: ['/keys/web997'] });
    expect(readFileSync(join(scratch, 'calls'), 'utf8')).toBe('xx');
  });

  test('a mistake is reported with its line', async () => {
    writeFileSync(ssh_config_file, '\nProt 22');
    await expect(resolver()('web')).rejects.toThrow(/line 2.*prot/);
  });
});
