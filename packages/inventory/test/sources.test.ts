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
    const stopped = await load(files, '@terraform/infra/x.tfstate:stopped');
    expect(() => stopped.getHost('w').data.connect_to).toThrow('Terraform has no address for w');
  });

  const resource = (type, name, attributes) => ({ mode: 'managed', type, name, instances: [{ attributes }] });
  const fromState = (state) => load({ 'x.tfstate': JSON.stringify(state) }, '@terraform/x.tfstate');
  const instance = {
    id: 'i-1',
    public_ip: '192.0.2.10',
    private_ip: '10.0.0.5',
    primary_network_interface_id: 'eni-1',
  };
  const public_ip = '198.51.100.7';

  test.each([
    ['aws_instance', instance, { aws_eip: { instance: 'i-1', public_ip } }, public_ip],
    ['aws_instance', instance, { aws_eip: { instance: '', network_interface: 'eni-1', public_ip } }, public_ip],
    ['aws_instance', instance, { aws_eip_association: { instance_id: 'i-1', public_ip } }, public_ip],
    ['aws_instance', instance, { aws_eip: { instance: 'i-2', public_ip } }, '192.0.2.10'],
    ['aws_instance', instance, { aws_eip: { instance: 'i-1', private_ip: '10.0.0.6', public_ip } }, '192.0.2.10'],
    [
      'aws_instance',
      instance,
      { aws_eip: { instance: 'i-1', public_ip }, aws_eip_association: { instance_id: 'i-2', public_ip } },
      '192.0.2.10',
    ],
    ['hcloud_server', { ipv4_address: '', ipv6_address: '', network: [{ ip: '10.0.0.2' }] }, {}, '10.0.0.2'],
    [
      'hcloud_server',
      { id: '7', ipv4_address: '' },
      { hcloud_server_network: { server_id: 7, ip: '10.0.0.3' } },
      '10.0.0.3',
    ],
    ['vultr_instance', { main_ip: '0.0.0.0', internal_ip: '10.0.0.4' }, {}, '10.0.0.4'],
    [
      'openstack_compute_instance_v2',
      { id: 'a', access_ip_v4: '10.0.0.8' },
      { openstack_compute_floatingip_associate_v2: { instance_id: 'a', floating_ip: public_ip } },
      public_ip,
    ],
  ])('the address of %s %j beside %j', async (type, attributes, others, address) => {
    const beside = Object.entries(others).map(([other, values]) => resource(other, 'other', values));
    const inventory = await fromState({ version: 4, resources: [resource(type, 'web', attributes), ...beside] });
    expect(dataOf(inventory)).toEqual({ web: { ssh_hostname: address } });
  });

  test('a machine without an address matters only to a run that selects it', async () => {
    const machines = [resource('aws_instance', 'web', instance), resource('hcloud_server', 'db', { ipv4_address: '' })];
    const inventory = await fromState({ version: 4, resources: machines });
    expect(inventory.getHost('web').data).toEqual({ ssh_hostname: '192.0.2.10' });
    expect(() => inventory.getHost('db').data.connect_to).toThrow('Terraform has no address for db');
  });

  test.each([
    [{ serial: 1, encrypted_data: 'AAAA', encryption_version: 'v0' }, 'x.tfstate is encrypted by OpenTofu'],
    [{ version: 3, modules: [] }, 'has version 3'],
    [null, "is not a state of Terraform's"],
    [{ version: 4, resources: {} }, 'not a list'],
  ])('%j is refused by name', (state, message) => expect(fromState(state)).rejects.toThrow(message));

  test('output that is no JSON is quoted', async () => {
    install('terraform', 'echo Select a version:');
    await expect(load({}, '@terraform')).rejects.toThrow('It starts: "Select a version:"');
    install('terraform', '[ "$1" = state ] || echo {}');
    await expect(load({}, '@terraform')).rejects.toThrow('there is no state');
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

test.each([
  ['echo Bringing up', '', 'not understood: "Bringing up"'],
  ['echo 1,web,state,running', 'Host web\\n  HostName ::1\\n  Port none', 'not understood: "  Port none"'],
  ['echo 1,web,state,running; echo 1,db,state,running', 'Host web\\n  HostName ::1', 'no HostName for db'],
])('@vagrant refuses output that it cannot read: %s, %s', async (status, config, message) => {
  install('vagrant', `if [ "$1" = status ]; then ${status}; else printf '${config}\\n'; fi`);
  await expect(load({}, '@vagrant')).rejects.toThrow(message);
});
