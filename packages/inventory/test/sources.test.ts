import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { maskSecrets } from '@fig-deploy/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { scratch } from '../../../e2e/support/scratch.ts';
import { dataOf, groupsOf, load } from './load.ts';

afterEach(() => vi.unstubAllEnvs());

// Stands in for a program, with sample output.
function install(name, script) {
  const dir = scratch({ [name]: `#!/bin/sh\n${script}` });
  chmodSync(join(dir, name), 0o755);
  vi.stubEnv('PATH', `${dir}:${process.env.PATH}`);
}

describe('@terraform', () => {
  const outputs = {
    ips: { value: ['192.0.2.1', '192.0.2.2'] },
    site: {
      sensitive: true,
      value: { web: [{ name: 'w', ssh_hostname: '192.0.2.3', token: 'tf-token' }], gate: '192.0.2.4' },
    },
    stopped: { value: [{ name: 'w', ssh_hostname: '' }] },
  };
  const resources = [
    {
      mode: 'managed',
      type: 'aws_instance',
      name: 'web',
      instances: [
        { index_key: 0, attributes: { public_ip: '192.0.2.5', private_ip: '10.0.0.5' } },
        { index_key: 0, deposed: 'ab12', attributes: { public_ip: '192.0.2.9' } },
        { index_key: 1, attributes: { public_ip: '', private_ip: '10.0.0.6' } },
      ],
    },
    {
      module: 'module.eu["a"]',
      mode: 'managed',
      type: 'google_compute_instance',
      name: 'db',
      instances: [{ attributes: { network_interface: [{ access_config: [], network_ip: '10.0.0.7' }] } }],
    },
    { mode: 'data', type: 'aws_instance', name: 'theirs', instances: [{ attributes: { public_ip: '192.0.2.8' } }] },
  ];
  const files = {
    'infra/x.tfstate': JSON.stringify({ version: 4, outputs, resources }),
    'infra/outputs': JSON.stringify(outputs),
  };
  const machines = {
    'web-0': { ssh_hostname: '192.0.2.5' },
    'web-1': { ssh_hostname: '10.0.0.6' },
    'eu-a-db': { ssh_hostname: '10.0.0.7' },
  };

  test('reads outputs and machines from a state file', async () => {
    expect(dataOf(await load(files, '@terraform/infra/x.tfstate'))).toEqual(machines);
    expect(groupsOf(await load(files, '@terraform/infra/x.tfstate:site'))).toEqual({
      all: ['gate', 'w'],
      terraform: ['gate', 'w'],
      web: ['w'],
    });
    expect(maskSecrets('tf-token 192.0.2.3')).toBe('*** 192.0.2.3');
    expect(groupsOf(await load(files, '@terraform/infra/x.tfstate:site.value.web')).all).toEqual(['w']);
    await expect(load(files, '@terraform/infra/x.tfstate:ip')).rejects.toThrow('no output "ip". Did you mean "ips"?');
    await expect(load(files, '@terraform/infra/x.tfstate:stopped')).rejects.toThrow('must be an address');
  });

  test('asks the program', async () => {
    install('terraform', 'case "$*" in "output -json") cat outputs;; "state pull") cat x.tfstate;; esac');
    expect(groupsOf(await load(files, '@terraform/infra:ips')).all).toEqual(outputs.ips.value);
    expect(dataOf(await load(files, '@terraform/infra:'))).toEqual(machines);
    await expect(load(files, '@terraform')).rejects.toThrow(/`terraform output -json` failed:\ncat: /);
    vi.stubEnv('FIG_TERRAFORM', 'no-such-tofu');
    await expect(load(files, '@terraform')).rejects.toThrow('is it installed');
  });
});

test('@vagrant gives the running machines with their SSH settings', async () => {
  install(
    'vagrant',
    `case "$*" in
      "status --machine-readable") printf '%s\\n' 1,web,metadata,provider,virtualbox 1,web,state,running 1,db,state,not_created;;
      "ssh-config web") printf '%s\\n' 'Host web' '  HostName 127.0.0.1' '  User vagrant' '  Port 2222' '  StrictHostKeyChecking no' '  IdentityFile "/my vms/a"' '  IdentityFile /b' '';;
    esac`,
  );
  const ssh_options = { StrictHostKeyChecking: ['no'], IdentityFile: ['"/my vms/a"', '/b'] };
  expect(dataOf(await load({}, '@vagrant'))).toEqual({
    web: { ssh_hostname: '127.0.0.1', ssh_user: 'vagrant', ssh_port: 2222, ssh_options },
  });
  await expect(load({}, '@vagrant/db')).rejects.toThrow('db is not running');
  await expect(load({}, '@vagrant/wbe')).rejects.toThrow('Did you mean "web"?');
});
