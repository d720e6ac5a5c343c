import { HostContainer } from './container.ts';
import { DEFAULT_IMAGE, type ImageName, image } from './image.ts';
import { type RunResult, run } from './run.ts';
import { clientKey, type SshData, sshData } from './ssh-access.ts';

export interface HostOptions {
  /** `DEFAULT_IMAGE` by default. */
  image?: ImageName;
  /** Boot with systemd rather than with an SSH server alone. */
  systemd?: boolean;
  /** Such as `NET_ADMIN`, `SYS_ADMIN` or `LINUX_IMMUTABLE`. */
  capabilities?: string[];
  hostname?: string;
  /** Ports to publish on loopback besides 22; see `port()`. */
  ports?: number[];
  /** Mount points with their options, such as `{ '/small': 'size=1m' }`. */
  tmpfs?: Record<string, string>;
}

export interface ExecOptions {
  /** `root` by default. */
  user?: string;
  stdin?: string | Uint8Array;
}

export interface TestHost {
  id: string;
  /** The inventory name `@docker/<id>`. */
  docker: string;
  /** Host data for SSH as `deploy`, who has passwordless sudo except on BusyBox. The key also works for root. */
  ssh: SshData;
  /** The SSH server's public key. */
  hostKey: string;
  /** The address at which other test hosts reach this one. */
  ip: string;
  /** The loopback port at which this process reaches one of `ports`. */
  port(inside: number): number;
  /** Runs a script with `sh`, or an array as exactly those arguments, bypassing SSH and the product. */
  exec(command: string | string[], options?: ExecOptions): Promise<RunResult>;
  /** Like `exec`, but throws on failure and returns stdout without its final newline. */
  sh(command: string | string[], options?: ExecOptions): Promise<string>;
  read(path: string): Promise<Buffer>;
  write(path: string, content: string | Uint8Array): Promise<void>;
  stop(): Promise<void>;
}

/** Starts a container that answers SSH. It is removed by `stop()`, or else when this process ends. */
export async function startHost(options: HostOptions = {}): Promise<TestHost> {
  const key = await clientKey();
  const container = await (await configure(options)).withEnvironment({ AUTHORIZED_KEY: key.publicKey }).start();
  const id = container.getId().slice(0, 12);

  const commands = withExec((argv, { user = 'root', stdin }) =>
    run(['docker', 'exec', '-i', '-u', user, id, ...argv], { stdin }),
  );
  const hostKey = await commands.sh('cut -d" " -f1,2 /etc/ssh/ssh_host_ed25519_key.pub');

  return {
    id,
    docker: `@docker/${id}`,
    ssh: sshData('127.0.0.1', container.getMappedPort(22), key, hostKey),
    hostKey,
    ip: container.getIpAddress('bridge'),
    port: (inside) => container.getMappedPort(inside),
    ...commands,
    async stop() {
      await container.stop();
    },
  };
}

/** The ways to run commands on a host, all built on one. */
export function withExec(
  start: (argv: string[], options: ExecOptions) => Promise<RunResult>,
): Pick<TestHost, 'exec' | 'sh' | 'read' | 'write'> {
  const exec: TestHost['exec'] = (command, options = {}) =>
    start(typeof command === 'string' ? ['sh', '-c', command] : command, options);
  const succeed: TestHost['exec'] = async (command, options) => {
    const result = await exec(command, options);
    if (result.code !== 0) throw new Error(`${command} ended with ${result.code}\n${result.stdout}${result.stderr}`);
    return result;
  };
  return {
    exec,
    sh: async (command, options) => (await succeed(command, options)).stdout.replace(/\n$/, ''),
    read: async (path) => (await succeed(['cat', '--', path])).bytes,
    async write(path, content) {
      await succeed(['sh', '-c', 'mkdir -p -- "$(dirname -- "$1")" && cat >"$1"', 'sh', path], { stdin: content });
    },
  };
}

async function configure(options: HostOptions): Promise<HostContainer> {
  const container = new HostContainer(await image(options.image ?? DEFAULT_IMAGE), options.systemd ?? false)
    .withExposedPorts(22, ...(options.ports ?? []))
    .withAddedCapabilities(...(options.capabilities ?? []))
    .withTmpFs(options.tmpfs ?? {});
  if (options.hostname) container.withHostname(options.hostname);
  return container;
}
