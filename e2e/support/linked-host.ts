import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { buffer, text } from 'node:stream/consumers';
import { connector, sh } from 'fig-deploy';
import ssh2 from 'ssh2';
import { type HostOptions, startHost, type TestHost, withExec } from './host.ts';

const clients = new Map<string, ssh2.Client>();

interface Opened {
  channel: ssh2.ClientChannel;
  exit: Promise<number | null>;
}

// The listener is added at once: a quick command's exit can come in the same packet as its confirmation.
function open(id: string, command: readonly string[]): Promise<Opened> {
  return new Promise((resolve, reject) => {
    (clients.get(id) as ssh2.Client).exec(sh`exec ${command}`.script, (error, channel) => {
      if (error) reject(error);
      else resolve({ channel, exit: new Promise((exited) => channel.on('exit', exited)) });
    });
  });
}

connector({
  name: 'linked',
  connect: ({ target }) => ({
    async open(command) {
      const { channel, exit } = await open(target, command);
      const close = (): void => channel.resume().close();
      return { stdin: channel, stdout: channel, stderr: channel.stderr, ended: exit.then(() => undefined), close };
    },
  }),
});

/**
 * A test host whose runs and checks all go as root over one SSH connection. It is for tests that make hundreds of small
 * runs, where starting `docker exec` would cost more than the work.
 */
export async function startLinkedHost(options?: HostOptions): Promise<TestHost> {
  const host = await startHost(options);
  const { ssh_hostname, ssh_port, ssh_key } = host.ssh;
  const client = new ssh2.Client();
  client.connect({ host: ssh_hostname, port: ssh_port, username: 'root', privateKey: readFileSync(ssh_key) });
  await once(client, 'ready');
  clients.set(host.id, client.setNoDelay(true));

  const commands = withExec(async (argv, { user, stdin }) => {
    if (user) return host.exec(argv, { user, stdin });
    const { channel, exit } = await open(host.id, argv);
    channel.end(stdin);
    const [bytes, stderr, code] = await Promise.all([buffer(channel), text(channel.stderr), exit]);
    return { code, signal: null, bytes, stdout: bytes.toString(), stderr };
  });
  return { ...host, ...commands, docker: `@linked/${host.id}` };
}
