import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { available } from './available.ts';
import { repoPath } from './paths.ts';
import { output } from './run.ts';
import { scratch } from './scratch.ts';
import { clientKey, type SshData, sshData } from './ssh-access.ts';

/**
 * An sshd in namespaces of its own, on a copy-on-write view of this machine's files that lives in memory. It starts
 * much faster than a container, and its files and processes can be inspected from outside.
 */
export interface LightHost {
  name: string;
  port: number;
  /** The process from which all of the host's processes descend. */
  pid: number;
  /** Where a path on the host is seen from this process. */
  path(inside: string): string;
  /** Host data for SSH as `deploy`, through a port that leads to the host. */
  ssh(port: number): SshData;
  /** Runs a script as root, bypassing SSH; throws on failure. */
  sh(script: string): Promise<string>;
  stop(): void;
}

const PATH = '/usr/sbin:/usr/bin:/sbin:/bin';

export function hasLightHosts(): boolean {
  return available(
    ['sh', '-c', 'test -x /usr/sbin/sshd && command -v sudo && unshare --mount --uts --pid --fork true'],
    'root on Linux, with sshd and sudo',
    'Install openssh-server and sudo, and run as root.',
  );
}

export async function startLightHost(name: string): Promise<LightHost> {
  const [key, port, dir] = [await clientKey(), await freePort(), scratch()];
  const namespaces = ['--mount', '--uts', '--ipc', '--pid', '--kill-child'];
  const script = ['sh', repoPath('e2e/support/light-host.sh'), name, String(port), dir, key.publicKey];
  const child = spawn('unshare', [...namespaces, ...script], { env: { PATH }, detached: true });
  const errors = text(child.stderr);
  const [hostKey] = await Promise.race([once(child.stdout, 'data'), once(child.stdout, 'end')]);
  const { pid } = child;
  if (!hostKey || !pid) throw new Error(`The light host ${name} did not start:\n${await errors}`);

  const enter = ['nsenter', `--target=${pid}`, '--mount', '--uts', `--pid=/proc/${pid}/ns/pid_for_children`];
  return {
    name,
    port,
    pid,
    path: (inside) => `/proc/${pid}/root${dir}/root${inside}`,
    ssh: (through) => sshData('127.0.0.1', through, key, String(hostKey).trim()),
    sh: (command) => output(['env', '-i', `PATH=${PATH}`, ...enter, 'chroot', `${dir}/root`, 'sh', '-ec', command]),
    stop: () => void child.stdin.end(),
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
