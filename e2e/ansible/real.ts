import { output, scratch, type TestHost } from '../support/index.ts';

/** A line of an INI inventory by which both tools reach a test host. */
export function inventoryLine(name: string, { ssh }: TestHost): string {
  const options = `-o UserKnownHostsFile=${ssh.ssh_known_hosts_file}`;
  return `${name} ansible_host=${ssh.ssh_hostname} ansible_port=${ssh.ssh_port} ansible_user=deploy ansible_private_key_file=${ssh.ssh_key} ansible_ssh_common_args='${options}'\n`;
}

/** Runs one of Ansible's own commands in a project's folder, and gives what it prints. */
export function ansible(argv: string[], cwd: string): Promise<string> {
  const env = { HOME: scratch(), LC_ALL: 'C.UTF-8', ANSIBLE_PIPELINING: '1', ANSIBLE_SSH_ARGS: '-o ControlMaster=no' };
  return output(argv, { cwd, env });
}
