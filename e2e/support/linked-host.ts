import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { connector, type Pipe } from '@fig-deploy/connectors';
import { quote } from '@fig-deploy/core';
import ssh2 from 'ssh2';
import { type HostOptions, startHost, type TestHost } from '../support/index.ts';

const clients = new Map<string, ssh2.Client>();

async function open(id: string, command: readonly string[]): Promise<ssh2.ClientChannel> {
  const client = clients.get(id) as ssh2.Client;
  return promisify(client.exec.bind(client))(command.map(quote).join(' '));
}

connector({
  name: 'linked',
  connect: ({ target }) => ({
    async open(command): Promise<Pipe> {
      const channel = await open(target, command);
      const ended = new Promise<undefined>((resolve) => channel.on('close', () => resolve(undefined)));
      return { stdin: channel, stdout: channel, stderr: channel.stderr, ended, close: () => void channel.end() };
    },
  }),
});

/**
 * A test host whose runs and checks all go as root over one SSH connection. The tests here make hundreds of small
 * runs, for which starting `docker exec` would cost more than the work.
 */
export async function startLinkedHost(options?: HostOptions): Promise<TestHost> {
  const host = await startHost(options);
  const { ssh_hostname, ssh_port, ssh_key } = host.ssh;
  const client = new ssh2.Client();
  client.connect({ host: ssh_hostname, port: ssh_port, username: 'root', privateKey: readFileSync(ssh_key) });
  await once(client, 'ready');
  clients.set(host.id, client.setNoDelay(true));

  const sh: TestHost['sh'] = async (command, { user, stdin } = {}) => {
    if (user) return host.sh(command, { user, stdin });
    const channel = await open(host.id, typeof command === 'string' ? ['sh', '-c', command] : command);
    channel.end(stdin);
    const [stdout, stderr, [code]] = await Promise.all([text(channel), text(channel.stderr), once(channel, 'exit')]);
    if (code !== 0) throw new Error(`${command} ended with ${code}\n${stderr}`);
    return stdout.replace(/\n$/, '');
  };
  return { ...host, docker: `@linked/${host.id}`, sh };
}
