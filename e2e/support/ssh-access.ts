import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { output } from './run.ts';
import { scratch } from './scratch.ts';

/** Host data that reaches a test host without reading or writing the user's own SSH files. */
export type SshData = {
  ssh_hostname: string;
  ssh_port: number;
  ssh_user: string;
  ssh_key: string;
  ssh_known_hosts_file: string;
  ssh_config_file: string;
};

export interface KeyPair {
  path: string;
  publicKey: string;
}

export async function generateKey(): Promise<KeyPair> {
  const path = join(scratch(), 'id_ed25519');
  await output(['ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-C', 'test', '-f', path]);
  return { path, publicKey: readFileSync(`${path}.pub`, 'utf8').trim() };
}

let shared: Promise<KeyPair> | undefined;

/** The key that every host started by this process accepts. */
export function clientKey(): Promise<KeyPair> {
  shared ??= generateKey();
  return shared;
}

/** How the sudo user `deploy` reaches the server that has `hostKey`. */
export function sshData(hostname: string, port: number, key: KeyPair, hostKey: string): SshData {
  const dir = scratch({ known_hosts: `[${hostname}]:${port} ${hostKey}\n`, config: '' });
  return {
    ssh_hostname: hostname,
    ssh_port: port,
    ssh_user: 'deploy',
    ssh_key: key.path,
    ssh_known_hosts_file: join(dir, 'known_hosts'),
    ssh_config_file: join(dir, 'config'),
  };
}

/** The same access as options for `ssh` and `scp`. */
export function sshOptions(data: SshData): string[] {
  const options = {
    HostName: data.ssh_hostname,
    Port: data.ssh_port,
    User: data.ssh_user,
    IdentityFile: data.ssh_key,
    IdentitiesOnly: 'yes',
    UserKnownHostsFile: data.ssh_known_hosts_file,
    BatchMode: 'yes',
  };
  return ['-F', data.ssh_config_file, ...Object.entries(options).map(([name, value]) => `-o${name}=${value}`)];
}
