import { chmodSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { scratch } from '../../../e2e/support/scratch.ts';
import { load } from './load.ts';

afterEach(() => vi.unstubAllEnvs());

async function loadWith(config, hosts = 'h', prepare = (_dir) => {}) {
  const dir = scratch({ hosts, 'ansible.cfg': config });
  prepare(dir);
  const warnings = [];
  const inventory = await load(dir, 'hosts', { warn: (text) => warnings.push(text) });
  return { dir, warnings, data: (name = 'h') => ({ ...inventory.getHost(name).data }) };
}

test("ansible.cfg says how a host is reached, under the environment and the host's own variables", async () => {
  vi.stubEnv('ANSIBLE_REMOTE_PORT', '2200');
  const { dir, data, warnings } = await loadWith(
    `[defaults]
Remote_User: ops ; a comment
remote_port = 1
private_key_file = keys/id
host_key_checking = False
timeout = 7
[ssh_connection]
ssh_args = -o ControlMaster=auto
  -o ProxyJump=gate
[privilege_escalation]
become = True
become_user = app
`,
    'h\nown ansible_ssh_user=me ansible_become=no\nhere ansible_connection=local',
  );
  expect(data()).toEqual({
    ssh_user: 'ops',
    ssh_port: 2200,
    ssh_key: `${dir}/keys/id`,
    ssh_strict_host_key_checking: 'no',
    ssh_options: { ProxyJump: 'gate', ConnectTimeout: '7' },
    sudo: true,
    sudo_user: 'app',
  });
  expect(data('own')).toMatchObject({ ssh_user: 'me', sudo: false });
  expect(data('here')).toEqual({ ansible_connection: 'local', connect_to: '@local', sudo: true, sudo_user: 'app' });
  expect(warnings).toEqual([]);
});

test.each([
  ['[ssh_connection]\nssh_args = -L 1:a:2', /connection settings are ignored.*-L is not supported/],
  ['remote_user = ops', /ansible.cfg:1: .*The whole file is ignored/],
  ['[defaults]\nhash_behaviour = merge', /hash_behaviour is not supported/],
  ['[defaults]\nremote_user = ops', /everybody may write/, (dir) => chmodSync(dir, 0o777)],
])('what cannot be followed is a warning: %j', async (config, warning, prepare) => {
  const { data, warnings } = await loadWith(config, 'h', prepare);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
  expect(data()).toEqual({});
});
