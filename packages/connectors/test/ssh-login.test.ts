import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { networkInterfaces, tmpdir } from 'node:os';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { hasTool } from '../../../e2e/support/available.ts';
import { newRun } from './connect.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fig-ssh-login-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const hostKey = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).private;
const hasIpv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');

/** A server that wants a password and a one-time code, and runs nothing. */
async function startServer(address) {
  const prompts = [
    { prompt: 'Password: ', echo: false },
    { prompt: 'Verification code: ', echo: false },
  ];
  const server = new ssh2.Server({ hostKeys: [hostKey] }, (client) => {
    client.on('error', () => {});
    client.on('authentication', (login) => {
      const refuse = () => login.reject(['keyboard-interactive']);
      if (login.method !== 'keyboard-interactive') return refuse();
      login.prompt(prompts, (answers) => (`${answers}` === 'the password,123456' ? login.accept() : refuse()));
    });
  });
  await new Promise((resolve) => server.listen(0, address, resolve));
  onTestFinished(() => void server.close());
  return server.address().port;
}

describe.each(hasTool('ssh') ? ['ssh2', 'openssh'] : ['ssh2'])('over %s', (ssh_transport) => {
  const data = {
    ssh_transport,
    ssh_password: 'the password',
    ssh_config_file: '/dev/null',
    ssh_known_hosts_file: join(scratch, ssh_transport),
    ssh_look_for_keys: false,
    ssh_allow_agent: false,
  };

  test('a one-time code is asked for, however long the answer takes', async () => {
    const name = `me@127.0.0.1:${await startServer('127.0.0.1')}`;
    const run = newRun({ answer: () => new Promise((resolve) => setTimeout(resolve, 2500, '123456')) });
    await run.connect(name, data, { connectTimeout: 2 });
    expect(run.questions).toEqual(['(me@127.0.0.1) Verification code: ']);
    await expect(newRun().connect(name, data)).rejects.toThrow('authentication failed');
  });

  test.runIf(hasIpv6)('an IPv6 address is reached and recorded', async () => {
    const port = await startServer('::1');
    await newRun({ answer: () => '123456' }).connect(`me@[::1]:${port}`, data);
    expect(readFileSync(data.ssh_known_hosts_file, 'utf8')).toContain(`[::1]:${port} ecdsa`);
  });
});
