import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { maskSecrets } from '@fig-deploy/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { groupsOf, load } from '../../packages/inventory/test/load.ts';
import { hasTool, output, scratch } from '../support/index.ts';
import { writeFiles } from '../support/scratch.ts';
import { CASES } from './ansible-cases.ts';

const ansible = (argv, cwd) =>
  output(argv, { cwd, env: { HOME: scratch(), LC_ALL: 'C.UTF-8', ANSIBLE_INVENTORY_UNPARSED_FAILED: 'true' } });

function theirs({ _meta, ...groups }) {
  const hostsOf = (name) => [...(groups[name]?.hosts ?? []), ...(groups[name]?.children ?? []).flatMap(hostsOf)];
  const names = ['all', ...Object.values(groups).flatMap((group) => group.children ?? [])];
  return {
    groups: Object.fromEntries(names.map((name) => [name, [...new Set(hostsOf(name))].sort()])),
    variables: Object.fromEntries(hostsOf('all').map((host) => [host, _meta.hostvars[host] ?? {}])),
  };
}

// Without the connection keys that follow from ansible_* variables.
function ours(inventory) {
  const written = ({ name, data }) => {
    const sources = inventory.dataSources(name);
    return Object.fromEntries(Object.entries(data).filter(([key]) => !sources[key].startsWith('ansible_')));
  };
  return {
    groups: Object.fromEntries(Object.entries(groupsOf(inventory)).map(([name, hosts]) => [name, hosts.sort()])),
    variables: Object.fromEntries(inventory.hosts.map((host) => [host.name, written(host)])),
  };
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasTool('ansible-inventory'))('the same as ansible-inventory --list', () => {
  test.each(Object.entries(CASES))('%s', async (_, files) => {
    const dir = scratch(files);
    const [spec] = Object.keys(files)[0].split('/');
    if (spec.endsWith('.sh')) chmodSync(join(dir, spec), 0o755);
    const listed = await ansible(['ansible-inventory', '-i', spec, '--list'], dir);
    const expected = theirs(JSON.parse(listed));
    expect(ours(await load(dir, spec))).toEqual(expected);
    expect(ours(await load({ 'listed.json': listed }))).toEqual(expected);
  });
});

describe.skipIf(!hasTool('ansible-vault'))('the same as a play sees', () => {
  test('expressions, !unsafe and Vault', async () => {
    const dir = scratch({
      password: 'open sesame\n',
      'group_vars/all/vault.yml': 'vault_db: whole-file-pw\ndsn: "u:inner-pw@{{ domain }}"',
      value: 'inline-pw',
      key: 'looked-up-pw\n',
    });
    vi.stubEnv('ANSIBLE_VAULT_PASSWORD_FILE', join(dir, 'password'));
    vi.stubEnv('FIG_TEST_STAGE', 'blue');
    await ansible(['ansible-vault', 'encrypt', 'group_vars/all/vault.yml', 'value', 'key'], dir);
    const values = {
      fqdn: '"{{ inventory_hostname_short }}.{{ domain }}"',
      chain: '"https://{{ fqdn }}:{{ port }}"',
      same_port: '"{{ port }}"',
      peers: `"{{ groups['db'] | map('extract', hostvars, 'ansible_host') | list }}"`,
      other: `"{{ hostvars['db1'].fqdn }}"`,
      mine: '"{{ group_names }}"',
      is_web: `"{{ 'web' in group_names }}"`,
      fallback: `"{{ missing | default('none') | upper }}"`,
      nested: '{list: ["{{ port }}", "x{{ port }}"]}',
      block: '"{% if port > 80 %}high{% else %}low{% endif %}"',
      stage: `"{{ lookup('env', 'FIG_TEST_STAGE') }}"`,
      from_file: `"{{ lookup('file', '${join(dir, 'key')}') }}"`,
      raw: '!unsafe "{{ .Names }}"',
      via_raw: '"format {{ raw }}"',
      db: '"{{ vault_db }} {{ dsn }}"',
      token: `!vault |\n${readFileSync(join(dir, 'value'), 'utf8').replace(/^(?=.)/gm, '  ')}`,
    };
    const keys = Object.keys(values);
    writeFiles(dir, {
      hosts: '[web]\nweb1.internal port=8080\n[db]\ndb1 ansible_host=192.0.2.7\n[all:vars]\ndomain=example.com',
      'group_vars/all/main.yml': keys.map((key) => `${key}: ${values[key]}`).join('\n'),
    });
    const message = `{{ {${keys.map((key) => `'${key}': ${key === 'token' ? 'token | string' : key}`)}} | to_json | b64encode }}`;
    const said = await ansible(
      ['ansible', '-i', 'hosts', 'web', '-c', 'local', '-m', 'debug', '-a', JSON.stringify({ msg: message })],
      dir,
    );
    const expected = JSON.parse(Buffer.from(/"msg": "(.*)"/.exec(said)[1], 'base64').toString());

    const { data } = (await load(dir, 'hosts')).getHost('web1.internal');
    expect(Object.fromEntries(keys.map((key) => [key, data[key]]))).toEqual(expected);
    expect(maskSecrets(`${data.token} ${data.db} ${data.from_file}`)).toBe('*** *** *** ***');

    writeFiles(dir, { wrong: 'guess' });
    vi.stubEnv('ANSIBLE_VAULT_PASSWORD_FILE', join(dir, 'wrong'));
    await expect(load(dir, 'hosts')).rejects.toThrow(/vault.yml: the password from .*wrong is wrong/);
    vi.stubEnv('ANSIBLE_VAULT_PASSWORD_FILE', '');
    await expect(load(dir, 'hosts')).rejects.toThrow('it is in Ansible Vault. Set ANSIBLE_VAULT_PASSWORD_FILE');
  });
});
