import { maskSecrets } from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';
import { groupsOf, load } from './load.ts';

const hostWith = async (variables, files = {}, options = {}) =>
  (await load({ hosts: `h ${variables}`, ...files }, 'hosts', options)).getHost('h').data;
const ownKeys = (data) => Object.fromEntries(Object.entries(data).filter(([key]) => !key.startsWith('ansible_')));

describe('connection variables', () => {
  test.each([
    [
      'ansible_host=a ansible_port=2 ansible_user=u ansible_private_key_file=k',
      { ssh_hostname: 'a', ssh_port: 2, ssh_user: 'u', ssh_key: 'k' },
    ],
    [
      'ansible_ssh_user=old ansible_user=new ansible_host_key_checking=false',
      { ssh_user: 'old', ssh_strict_host_key_checking: 'no' },
    ],
    ['ansible_connection=local ansible_user=u', { connect_to: '@local' }],
    ['ansible_connection=community.docker.docker ansible_host=box', { connect_to: '@docker/box' }],
    [
      'ansible_become=yes ansible_become_user=pg ansible_become_pass=pw-one ansible_become_flags="-H -i"',
      { sudo: true, sudo_user: 'pg', sudo_password: 'pw-one', use_sudo_login: true },
    ],
    ['ansible_become=no', { sudo: false }],
    ['ansible_become=true ansible_become_method=su', { su_user: 'root' }],
    ['ansible_become_method=su ansible_become_user=pg', {}],
    ['ansible_become=1 ansible_become_method=community.general.doas', { doas: true }],
    [
      `ansible_ssh_common_args='-qA -o ProxyCommand="ssh -W %h:%p gate" -oControlMaster=auto -F cfg' ansible_ssh_extra_args="-i a -i b -o 'Port 5'"`,
      {
        ssh_config_file: 'cfg',
        ssh_options: { ForwardAgent: 'yes', ProxyCommand: 'ssh -W %h:%p gate', IdentityFile: ['a', 'b'], Port: '5' },
      },
    ],
  ])('%s', async (variables, expected) => expect(ownKeys(await hostWith(variables))).toEqual(expected));

  test.each([
    ['ansible_connection=winrm', 'ansible_connection of h: winrm is not supported'],
    ['ansible_become=yes ansible_become_method=pbrun', 'pbrun is not supported'],
    ['ansible_become=maybe', 'true or false'],
    ['ansible_connection=docker ansible_user=app', "the container's own user"],
    ['ansible_ssh_common_args="-L 1:a:2"', '-L is not supported'],
    ['ansible_host="{{ nowhere }}"', /hosts:1: ansible_host of h cannot be worked out.*nowhere/],
    ['ansible_port=22 ssh_port=2222', 'ssh_port of h is a connection setting here'],
  ])('%s fails when the host is to be reached', async (variables, message) => {
    const data = await hostWith(variables);
    expect(() => data.connect_to).toThrow(message);
  });

  test('our own keys win, and --data reaches expressions', async () => {
    const data = await hostWith(
      'ansible_user=a ansible_host="{{ zone }}.x"',
      { 'host_data/h.yml': 'ssh_user: b' },
      { overrideData: { zone: 'eu' } },
    );
    expect(data).toMatchObject({ ansible_user: 'a', ssh_user: 'b', ssh_hostname: 'eu.x' });
  });

  test('passwords are secrets, also those that go unused', async () => {
    await hostWith('ansible_connection=local ansible_password=pw-two ansible_become_password=902211');
    expect(maskSecrets('pw-two 902211')).toBe('*** ***');
  });
});

test('an expression that cannot be worked out fails when read, and is never a literal', async () => {
  const data = await hostWith('fine=1', {
    'group_vars/all.yml': `
      fact: "{{ ansible_default_ipv4.address | default('127.0.0.1') }}"
      via: ["{{ fact }}"]
      piped: "{{ lookup('pipe', 'id') }}"
      sealed: "{{ lookup('file', 'key.age') }}"
      loop: "{{ loop }}"
      broken: "{{ a"
      locked: !vault "$ANSIBLE_VAULT;1.1;AES256 36310a36310a3631"`,
    'key.age': '-----BEGIN AGE ENCRYPTED FILE-----\nYWdl\n-----END AGE ENCRYPTED FILE-----\n',
    'group_data/all.yml': 'format: "{{.Names}}"',
  });
  expect({ ...data }).toEqual({ fine: 1, format: '{{.Names}}' });
  expect(() => data.fact).toThrow(
    'group_vars/all.yml: fact of h cannot be worked out. ansible_default_ipv4 is a gathered fact',
  );
  expect(() => data.via).toThrow(/^group_vars\/all.yml: fact of h/);
  expect(() => data.piped).toThrow("lookup('pipe', ...) is not supported");
  expect(() => data.sealed).toThrow(/Cannot decrypt key.age: .*not Ansible Vault/);
  expect(() => data.loop).toThrow('refers to itself');
  expect(() => data.broken).toThrow('broken of h cannot be worked out');
  expect(() => data.locked).toThrow('Set ANSIBLE_VAULT_PASSWORD_FILE');
});

test('a group keeps its own order', async () => {
  const inventory = await load({ hosts: '[servers]\nn1\nn2\n[database]\nn2\nn1' });
  expect(groupsOf(inventory)).toMatchObject({ all: ['n1', 'n2'], database: ['n2', 'n1'] });
});

test("host.data has Ansible's conversions, and a lone expression keeps its type", async () => {
  const data = await hostWith('port=80 version=8.0', {
    'group_vars/all.yml': `
      wipe: "{% if port == 1 %}True{% else %}False{% endif %}"
      dirs: "[{% if port %}'/a', '/b'{% endif %}]"
      label: "v{{ version }}{{ none }}"
      next: "{{ port + 1 }}"
      after: "{{ next + 1 }}"
      quoted: "{{ [next] }}"
      some: {a: "{{ b.c | default(omit) }}", big: 12345678901234567890, day: 2024-01-02}`,
  });
  expect(data).toEqual({
    ...{ port: 80, version: 8, wipe: false, dirs: ['/a', '/b'], label: 'v8.0', next: 81, after: 82, quoted: ['81'] },
    some: { big: '12345678901234567890', day: '2024-01-02' },
  });
});
