import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../e2e/support/run.ts';
import { scratch, writeFiles } from '../../e2e/support/scratch.ts';
import type { Member } from '../fleet.ts';
import type { Tool, Workload } from './tool.ts';

/** Ansible at its fastest: pipelining, shared connections, no fact gathering and a fork for every host. */
export function ansible(dir: string, fleet: Member[], workload: Workload, strategy: 'linear' | 'mitogen_linear'): Tool {
  const hosts = fleet.map(({ host, ssh }) => [
    host.name,
    {
      ansible_host: ssh.ssh_hostname,
      ansible_port: ssh.ssh_port,
      ansible_user: ssh.ssh_user,
      ansible_ssh_private_key_file: ssh.ssh_key,
      ansible_ssh_common_args: `-F ${ssh.ssh_config_file} -o UserKnownHostsFile=${ssh.ssh_known_hosts_file}`,
      ansible_python_interpreter: '/usr/bin/python3',
    },
  ]);
  writeFiles(dir, { 'ansible.json': JSON.stringify({ all: { hosts: Object.fromEntries(hosts) } }) });

  const sockets = scratch();
  const env = {
    ANSIBLE_INVENTORY: 'ansible.json',
    ANSIBLE_STRATEGY: strategy,
    ANSIBLE_FORKS: String(fleet.length),
    ANSIBLE_PIPELINING: 'true',
    // Its default of 10 seconds is too short while a few cores start an interpreter on every host.
    ANSIBLE_TIMEOUT: '120',
    ANSIBLE_HOME: scratch(),
    ANSIBLE_SSH_CONTROL_PATH_DIR: sockets,
    LC_ALL: 'C.UTF-8',
  };
  return {
    name: strategy === 'linear' ? 'Ansible, pipelining' : 'Ansible, Mitogen',
    deploy: { argv: ['ansible-playbook', `ansible_${workload}.yml`], cwd: dir, env },
    dry: { argv: ['ansible-playbook', `ansible_${workload}.yml`, '--check'], cwd: dir, env },
    exec: { argv: ['ansible', 'all', '--become', '-m', 'raw', '-a', 'true'], cwd: dir, env },
    disconnect: () =>
      Promise.all(readdirSync(sockets).map((name) => run(['ssh', '-S', join(sockets, name), '-O', 'exit', 'host']))),
  };
}
