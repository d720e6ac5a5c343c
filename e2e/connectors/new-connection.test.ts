import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { registerBuiltInConnectors } from '@fig-deploy/connectors';
import { connectAll, disconnectAll, Inventory, State } from '@fig-deploy/core';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { command, SUDO } from '../../packages/connectors/test/connect.ts';
import { machineOf } from '../../packages/core/src/machines/machine.ts';
import { runOnNewConnection } from '../../packages/core/src/machines/new-connection.ts';
import { hasDocker, scratch, sshOptions, startHost, type TestHost } from '../support/index.ts';
import { startServers, tempFile } from './servers.ts';

const PASSWORD = 'correct horse';
const KEYS = '/home/deploy/.ssh/authorized_keys';

describe.skipIf(!hasDocker())('a new connection', () => {
  let host: TestHost;

  beforeAll(async () => {
    vi.stubEnv('SSH_AUTH_SOCK', undefined);
    registerBuiltInConnectors();
    host = await startHost({ ports: [2001, 2002] });
    await host.sh(`echo 'deploy:${PASSWORD}' | chpasswd; ssh-keygen -q -t ed25519 -N '' -f /etc/ssh/other`);
    await startServers(host, { 2001: ['HostKey /etc/ssh/ssh_host_ed25519_key'], 2002: ['HostKey /etc/ssh/other'] });
  });

  async function open(data, name = 'web') {
    const questions = [];
    const ask = async (question) => questions.push(question) && PASSWORD;
    const state = new State(new Inventory([[name, { ...host.ssh, ...data }]]), {}, { ask });
    onTestFinished(() => disconnectAll(state));
    await connectAll(state);
    const machine = machineOf(state.inventory.hosts[0]);
    const text = ([result]) => result.stdout?.toString().trim();
    return {
      questions,
      old: async (script, identity = SUDO) => text(await machine.connection.run([command(script, { identity })])),
      anew: async (script, { identity = SUDO, ...options } = {}) =>
        text(await runOnNewConnection(machine, [command(script, { identity })], { seconds: 60, ...options })),
    };
  }

  async function change(script, undo) {
    await host.sh(script);
    onTestFinished(() => host.sh(undo));
  }
  const revokeKey = () => change(`mv ${KEYS} ${KEYS}.off`, `mv ${KEYS}.off ${KEYS}`);
  const sudoers = (line) => `echo '${line}' >/etc/sudoers.d/deploy`;
  const sudoNeedsPassword = () => change(sudoers('deploy ALL=(ALL) ALL'), sudoers('deploy ALL=(ALL) NOPASSWD: ALL'));

  describe.each(['ssh2', 'openssh'])('with %s', (ssh_transport) => {
    test('logs in again, and is refused where the old one goes on', async () => {
      const { old, anew, questions } = await open({ ssh_transport });
      expect(await old('id -un')).toBe('root');
      expect(await anew('id -un')).toBe('root');
      await revokeKey();
      await expect(anew('id -un')).rejects.toThrow('authentication failed');
      expect(await old('id -un')).toBe('root');
      expect(questions).toEqual([]);
    });

    test('uses the passwords that were typed', async () => {
      await revokeKey();
      await sudoNeedsPassword();
      const { old, anew, questions } = await open({ ssh_transport });
      expect([await old('id -un'), await anew('id -un')]).toEqual(['root', 'root']);
      expect(questions).toEqual(['SSH password of deploy: ', 'sudo password: ']);
    });

    test('takes another port only with the same host key', async () => {
      const { anew } = await open({ ssh_transport });
      const identity = { method: 'login' };
      expect(await anew('echo $SSH_CONNECTION', { identity, port: host.port(2001) })).toMatch(/ 2001$/);
      await expect(anew('true', { port: host.port(2002) })).rejects.toThrow('host key');
    });
  });

  test("does not go through the user's own ControlMaster", async () => {
    const control = join(scratch(), 'master');
    const data = {
      ...host.ssh,
      ssh_config_file: tempFile(`ControlPath ${control}\nPreferredAuthentications publickey`),
    };
    const master = spawn('ssh', [...sshOptions(data), '-NM', 'web'], { stdio: 'ignore' });
    onTestFinished(() => void master.kill());
    await expect.poll(() => existsSync(control), { timeout: 20_000 }).toBe(true);
    await revokeKey();
    const { old, anew } = await open(data);
    expect(await old('id -un')).toBe('root');
    await expect(anew('id -un')).rejects.toThrow('authentication failed');
  });

  test.each(['ssh', 'docker'])('over %s, has to pass sudo again', async (way) => {
    const { old, anew, questions } = await open({}, way === 'ssh' ? 'web' : host.docker);
    expect([await old('id -un'), await anew('id -un')]).toEqual(['root', 'root']);
    await change('chmod -x /usr/bin/sudo', 'chmod 4755 /usr/bin/sudo');
    await expect(anew('id -un')).rejects.toThrow('sudo');
    expect(await old('id -un')).toBe('root');
    expect(questions).toEqual([]);
  });

  test('asks for no password that the run did not need', async () => {
    const { old, anew, questions } = await open({});
    await old('true');
    await sudoNeedsPassword();
    await expect(anew('true')).rejects.toThrow('sudo needs a password, and this run was given none');
    expect(questions).toEqual([]);
  });

  test('gives up on a silent server, and on a command that hangs', async () => {
    const { old, anew } = await open({ ssh_port: host.port(2001), ssh_known_hosts_file: tempFile() });
    await expect(anew('sleep 100', { seconds: 1 })).rejects.toThrow('no answer within 1 s');
    await change('kill -STOP $(cat /run/2001.pid)', 'kill -CONT $(cat /run/2001.pid)');
    await expect(anew('true', { seconds: 1 })).rejects.toThrow('no answer within 1 s');
    expect(await old('id -un')).toBe('root');
  });
});
