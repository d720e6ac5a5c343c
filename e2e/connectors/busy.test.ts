import { once } from 'node:events';
import { connect as connectTcp } from 'node:net';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { newRun } from '../../packages/connectors/test/connect.ts';
import { generateKey, hasDocker, startHost, type TestHost } from '../support/index.ts';
import { HAS_PENALTIES, startRelay, startServers, tempFile } from './servers.ts';

const KEY = 'HostKey /etc/ssh/ssh_host_ed25519_key';
const PORT = { narrow: 2001, ssh2: 2002, openssh: 2003 };
const PENALTY = [KEY, 'PerSourcePenalties authfail:1h max:1h'];
// More than a server that hangs up without a word is given.
const MANY_ATTEMPTS = 11;

describe.skipIf(!hasDocker())('a server that turns connections away', () => {
  let host: TestHost;
  beforeAll(async () => {
    host = await startHost({ ports: Object.values(PORT) });
    await startServers(host, {
      [PORT.narrow]: [KEY, 'MaxStartups 1', 'MaxSessions 1'],
      ...(HAS_PENALTIES && { [PORT.ssh2]: PENALTY, [PORT.openssh]: PENALTY }),
    });
  });

  const through = (relay, more) => ({
    ...host.ssh,
    ssh_port: relay.port,
    ssh_known_hosts_file: tempFile(),
    ssh_allow_agent: false,
    ssh_connect_retry_max_delay: 0.2,
    ...more,
  });
  const attempts = (relay, count) =>
    expect.poll(() => relay.connections, { timeout: 60_000, interval: 10 }).toBeGreaterThanOrEqual(count);

  /** Takes the server's one place for a connection that has not logged in. */
  async function occupy() {
    for (;;) {
      const socket = connectTcp(host.port(PORT.narrow), '127.0.0.1').on('error', () => {});
      onTestFinished(() => void socket.destroy());
      const [greeting] = await once(socket, 'data');
      if (String(greeting).startsWith('SSH-')) return socket;
    }
  }

  describe.each(['ssh2', 'openssh'])('over %s', (ssh_transport) => {
    test('is waited for while MaxStartups is used up, with a warning', async () => {
      const [relay, idle, run] = [await startRelay(host.port(PORT.narrow)), await occupy(), newRun()];
      const connecting = run.connect('web', through(relay, { ssh_transport }));
      await Promise.race([connecting, attempts(relay, MANY_ATTEMPTS)]);
      idle.destroy();
      expect((await (await connecting).sh('id -un')).out).toBe('deploy\n');
      expect(run.warnings).toEqual([expect.stringMatching(/MaxStartups.*Still trying/)]);
    });

    if (HAS_PENALTIES) {
      test('is given up on in the end under a penalty, which the error names', async () => {
        const relay = await startRelay(host.port(PORT[ssh_transport]));
        const quick = { ssh_transport, ssh_connect_retry_min_delay: 0.01, ssh_connect_retry_max_delay: 0.01 };
        const wrong = through(relay, { ...quick, ssh_key: (await generateKey()).path });
        await expect(newRun().connect('web', wrong)).rejects.toThrow('authentication failed');
        const log = () => host.sh(`cat /var/log/${PORT[ssh_transport]}`);
        await expect.poll(log, { timeout: 20_000 }).toMatch(/activ.* penalty/);
        await expect(newRun().connect('web', through(relay, quick))).rejects.toThrow('PerSourcePenalties');
      });
    }
  });

  test('is also waited for when a transfer needs a second connection', async () => {
    const relay = await startRelay(host.port(PORT.narrow));
    const link = await newRun().connect('web', through(relay));
    await link.sh('true');
    const idle = await occupy();
    const counting = link.sh('wc -c', { stdin: Buffer.alloc(200_000) });
    await Promise.race([counting, attempts(relay, relay.connections + 3)]);
    idle.destroy();
    expect(await counting).toMatchObject({ out: '200000\n' });
  });

  test('is not waited for once the run is interrupted', async () => {
    const relay = await startRelay(host.port(PORT.narrow));
    await occupy();
    const stop = new AbortController();
    const connecting = newRun().connect('web', through(relay), { signal: stop.signal });
    await Promise.race([connecting, attempts(relay, 2)]);
    stop.abort();
    await expect(connecting).rejects.toThrow('interrupted');
  });
});
