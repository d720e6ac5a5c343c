import { connect as connectTcp, createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratch } from '../support/index.ts';

/** Starts one more sshd on a test host for each port, with those lines of sshd_config. It logs to /var/log/<port>. */
export async function startServers(host, configs) {
  const start = ([
    port,
    lines,
  ]) => `printf '%s\\n' ${lines.map((line) => `'${line}'`).join(' ')} 'UsePAM yes' >/etc/ssh/${port}
    /usr/sbin/sshd -f /etc/ssh/${port} -p ${port} -o PidFile=/run/${port}.pid -o LogLevel=DEBUG1 -E /var/log/${port}`;
  await host.sh(`set -e\n${Object.entries(configs).map(start).join('\n')}`);
}

/** Failed logins are answered at once, rather than after two seconds. */
export const NO_FAILURE_DELAY = "sed -i 's/pam_unix.so/& nodelay/' /etc/pam.d/common-auth";

export function tempFile(content = '') {
  return join(scratch({ file: content }), 'file');
}

/** A relay on loopback that counts connections, and can cut or silence them. */
export async function startRelay(port) {
  const sockets = [];
  const relay = {
    connections: 0,
    cut: () => sockets.splice(0).map((socket) => socket.destroy()),
    silence: () => sockets.map((socket) => socket.unpipe().pause()),
  };
  const server = createServer({ noDelay: true }, (near) => {
    relay.connections++;
    const far = connectTcp({ port, host: '127.0.0.1', noDelay: true });
    sockets.push(near, far);
    near.on('error', () => far.destroy()).pipe(far);
    far.on('error', () => near.destroy()).pipe(near);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    relay.cut();
    server.close();
  });
  return Object.assign(relay, { port: server.address().port });
}
