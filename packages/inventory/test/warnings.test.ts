import { chmodSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { scratch } from '../../../e2e/support/scratch.ts';
import { load } from './load.ts';

afterEach(() => vi.unstubAllEnvs());

async function warningsOf(files, spec) {
  const warn = vi.fn();
  await load(files, spec, { warn });
  return warn.mock.calls.flat();
}

function withScript(script, files = {}) {
  const dir = scratch({ script: `#!/bin/sh\n${script}`, ...files });
  chmodSync(`${dir}/script`, 0o755);
  return dir;
}

test('a connection variable that has no effect is named once', async () => {
  expect(await warningsOf({ hosts: 'web[1:3] ansible_ssh_executable=/opt/ssh' }, 'hosts')).toEqual([
    expect.stringContaining('hosts:1: ansible_ssh_executable is ignored'),
  ]);
});

test('a data file without an extension is not passed over in silence', async () => {
  const files = {
    hosts: 'web.example.com',
    'group_data/all': 'a: 1',
    'group_data/README': '',
    'host_data/web.example.com': '',
  };
  expect(await warningsOf(files, 'hosts')).toEqual([
    expect.stringContaining('Name it all.yml'),
    expect.stringContaining('Name it web.example.com.yml'),
  ]);
});

test("a script's complaints, and an answer that holds no variables, are passed on", async () => {
  const dir = withScript(
    `if [ "$1" = --list ]; then echo 'eu-west failed' >&2; echo '{"web": ["a"]}'; else echo []; fi`,
  );
  expect(await warningsOf(dir, './script')).toEqual([
    expect.stringContaining('eu-west failed'),
    expect.stringContaining('--host a is not a JSON object'),
  ]);
});

test('a script or a lookup that never ends stops at the limit', async () => {
  await expect(load(withScript('echo starting >&2; exec yes'), './script')).rejects.toThrow('the limit of 64 MiB');
  const inventory = await load({ hosts: `a x="{{ lookup('file', '/dev/zero') }}"` });
  expect(() => inventory.getHost('a').data.x).toThrow('the limit of 64 MiB');
});

test("Vault's password script runs once even if it fails, and an empty password is named", async () => {
  const vault = `$ANSIBLE_VAULT;1.1;AES256\n  ${Buffer.from('00\n00\n00').toString('hex')}`;
  const files = { hosts: 'web[1:3]', 'group_vars/all.yml': `pw: !vault |\n  ${vault}\n` };
  const dir = withScript('echo ran >>log; exit 3', { ...files, empty: '\n' });
  vi.stubEnv('ANSIBLE_VAULT_PASSWORD_FILE', `${dir}/script`);
  const failed = await load(dir, 'hosts');
  expect(() => failed.getHost('web3').data.pw).toThrow('exited with code 3');
  expect(readFileSync(`${dir}/log`, 'utf8')).toBe('ran\n');

  vi.stubEnv('ANSIBLE_VAULT_PASSWORD_FILE', `${dir}/empty`);
  const empty = await load(dir, 'hosts');
  expect(() => empty.getHost('web1').data.pw).toThrow('gives an empty password');
});
