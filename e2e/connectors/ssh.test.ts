import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect, newRun } from '../../packages/connectors/test/connect.ts';
import { generateKey, hasDocker, output, scratch, startHost, type TestHost } from '../support/index.ts';
import { NO_FAILURE_DELAY, startRelay, startServers, tempFile } from './servers.ts';

const PASSWORD = 'correct horse';
const ED25519 = 'HostKey /etc/ssh/ssh_host_ed25519_key';
const PORT = { plain: 2001, interactive: 2002, twoFactors: 2003, tight: 2004, quantum: 2005, signed: 2006 };

describe.skipIf(!hasDocker())('SSH', () => {
  let host: TestHost;
  let authority: { path: string; publicKey: string };

  beforeAll(async () => {
    host = await startHost({ ports: Object.values(PORT) });
    authority = await generateKey();
    const hostKey = `${tempFile()}.pub`;
    writeFileSync(hostKey, host.hostKey);
    await output(['ssh-keygen', '-s', authority.path, '-h', '-I', 'host', '-n', 'signed', hostKey]);
    await host.write('/etc/ssh/host-cert.pub', readFileSync(hostKey.replace('.pub', '-cert.pub')));
    await host.write('/etc/ssh/authority.pub', authority.publicKey);
    await host.sh(`echo 'deploy:${PASSWORD}' | chpasswd; ${NO_FAILURE_DELAY}
      ssh-keygen -q -t ecdsa -N '' -f /etc/ssh/ecdsa`);
    await startServers(host, {
      [PORT.plain]: [ED25519, 'HostKey /etc/ssh/ecdsa', 'TrustedUserCAKeys /etc/ssh/authority.pub', 'AcceptEnv COLOUR'],
      [PORT.interactive]: [ED25519, 'PasswordAuthentication no', 'AllowAgentForwarding no'],
      [PORT.twoFactors]: [ED25519, 'AuthenticationMethods publickey,password'],
      [PORT.tight]: [ED25519, 'MaxSessions 1', 'MaxStartups 2'],
      [PORT.quantum]: [ED25519, 'KexAlgorithms sntrup761x25519-sha512@openssh.com'],
      [PORT.signed]: [ED25519, 'HostCertificate /etc/ssh/host-cert.pub'],
    });
  });

  beforeEach(() => {
    vi.stubEnv('SSH_AUTH_SOCK', undefined);
  });

  const dataFor = (server, more) => ({
    ...host.ssh,
    ssh_port: host.port(PORT[server]),
    ssh_known_hosts_file: tempFile(),
    ssh_look_for_keys: false,
    ...more,
  });
  const knownName = (server) => `[127.0.0.1]:${host.port(PORT[server])}`;
  const whoAmI = async (connecting) => (await (await connecting).sh('id -un')).out?.trim();
  const countInLog = async (server, pattern) =>
    Number((await host.exec(['grep', '-c', pattern, `/var/log/${PORT[server]}`])).stdout);

  async function authorizedKey(...options) {
    const path = join(scratch(), 'key');
    await output(['ssh-keygen', '-q', '-N', '', '-a', '1', '-f', path, ...options]);
    await host.sh('cat >>/home/deploy/.ssh/authorized_keys', { stdin: readFileSync(`${path}.pub`) });
    return path;
  }

  async function startAgent(...keys) {
    const socket = join(scratch(), 'agent');
    const agent = spawn('ssh-agent', ['-D', '-a', socket], { stdio: 'ignore' });
    onTestFinished(() => void agent.kill());
    await expect.poll(() => existsSync(socket), { interval: 10, timeout: 10_000 }).toBe(true);
    await output(['ssh-add', ...keys], { env: { SSH_AUTH_SOCK: socket } });
    return socket;
  }

  async function certifiedKey() {
    const { path } = await generateKey();
    await output(['ssh-keygen', '-s', authority.path, '-I', 'user', '-n', 'deploy', `${path}.pub`]);
    return path;
  }

  describe.each(['ssh2', 'openssh'])('over %s', (ssh_transport) => {
    const data = (server, more) => dataFor(server, { ssh_transport, ...more });
    const configured = (lines) => ({
      ssh_transport,
      ssh_config_file: tempFile(`${lines}
        Host *
          User deploy
          IdentityFile ${host.ssh.ssh_key}
          KexAlgorithms curve25519-sha256
          UserKnownHostsFile ${tempFile()}`),
    });

    test('runs commands, streams and terminals on one connection', async () => {
      const relay = await startRelay(host.port(PORT.plain));
      const link = await connect(
        'web',
        data('plain', { ssh_port: `${relay.port}`, ssh_options: { SetEnv: 'COLOUR=a=b' } }),
      );
      expect(await link.sh('pwd; echo "$COLOUR" >&2; exit 3')).toMatchObject({
        exitCode: 3,
        out: '/home/deploy\n',
        err: 'a=b\n',
      });
      const stdin = randomBytes(8 << 20);
      const stdoutTo = new PassThrough();
      const received = buffer(stdoutTo);
      expect((await link.sh('cat', { stdin, stdoutTo })).exitCode).toBe(0);
      stdoutTo.end();
      expect((await received).equals(stdin)).toBe(true);
      expect((await link.sh('tty', { getPty: true })).out).toMatch(/^\/dev\/pts\/\d+\n$/);
      expect((await link.sh('sleep 61', { timeout: 0.1 })).status).toBe('timeout');
      expect((await host.exec('pgrep -fx "sleep 61"')).code).toBe(1);
      expect((await link.sh('sleep 20 & kill -9 $$')).status).toBe('broken');
      expect(relay.connections).toBe(1);
    });

    test('appends a new host to known_hosts, hashed if so configured, and knows it from then on', async () => {
      const before = '# kept, with no final newline';
      const known = { ssh_known_hosts_file: tempFile(before), ssh_options: { HashKnownHosts: true } };
      await connect('web', data('plain', known));
      await connect('web', data('plain', { ...known, ssh_strict_host_key_checking: 'yes' }));
      expect(readFileSync(known.ssh_known_hosts_file, 'utf8').split('\n')).toEqual([
        before,
        expect.stringMatching(/^\|1\|/),
        '',
      ]);
      expect(await output(['ssh-keygen', '-F', knownName('plain'), '-f', known.ssh_known_hosts_file])).toContain(
        host.hostKey,
      );
    });

    test('asks for the type of key that is known, from any of several files', async () => {
      const ecdsa = tempFile(`${knownName('plain')} ${await host.sh('cat /etc/ssh/ecdsa.pub')}\n`);
      const ssh_options = { UserKnownHostsFile: `${tempFile()} ${ecdsa}`, StrictHostKeyChecking: 'yes' };
      expect(await whoAmI(connect('web', data('plain', { ssh_known_hosts_file: undefined, ssh_options })))).toBe(
        'deploy',
      );
    });

    test('passes over a known key of a type that the server has retired', async () => {
      const retired = readFileSync(`${await authorizedKey('-t', 'rsa', '-b', '2048')}.pub`, 'utf8');
      const current = await host.sh('cat /etc/ssh/ecdsa.pub');
      const known = tempFile(`${knownName('plain')} ${retired}${knownName('plain')} ${current}\n`);
      const strict = { ssh_known_hosts_file: known, ssh_strict_host_key_checking: 'yes' };
      expect(await whoAmI(connect('web', data('plain', strict)))).toBe('deploy');
    });

    test('refuses a changed, revoked or, when strict, unknown key before sending any credential', async () => {
      const attemptsBefore = await countInLog('plain', 'userauth-request');
      const cases = [
        [`${knownName('plain')} ${authority.publicKey}\n`, 'accept-new', /changed/i],
        [`${knownName('plain')} ${host.hostKey}\n@revoked * ${host.hostKey}\n`, 'accept-new', /revoked/i],
        ['', 'yes', /strict/],
      ];
      for (const [content, ssh_strict_host_key_checking, message] of cases) {
        const known = { ssh_known_hosts_file: tempFile(content), ssh_strict_host_key_checking, ssh_password: PASSWORD };
        const error = await connect('web', data('plain', known)).catch((thrown) => thrown);
        expect(error.message).toMatch(/^SSH host key check failed for deploy@127.0.0.1/);
        expect(error.message).toMatch(message);
        expect(readFileSync(known.ssh_known_hosts_file, 'utf8')).toBe(content);
      }
      expect(await countInLog('plain', 'userauth-request')).toBe(attemptsBefore);
      await connect('web', data('plain'));
      expect(await countInLog('plain', 'userauth-request')).toBeGreaterThan(attemptsBefore);
    });

    test('with checking off, gives a changed host a key but no password, and a revoked one nothing', async () => {
      const changed = {
        ssh_known_hosts_file: tempFile(`${knownName('plain')} ${authority.publicKey}\n`),
        ssh_strict_host_key_checking: false,
      };
      expect(await whoAmI(connect('web', data('plain', changed)))).toBe('deploy');
      const byPassword = data('plain', { ...changed, ssh_key: undefined, ssh_password: PASSWORD });
      await expect(connect('web', byPassword)).rejects.toThrow('authentication failed');
      appendFileSync(changed.ssh_known_hosts_file, `@revoked * ${host.hostKey}\n`);
      await expect(connect('web', data('plain', changed))).rejects.toThrow(/revoked/i);
    });

    test('logs in by password, keyboard-interactive, and key with password', async () => {
      const password = { ssh_key: undefined, ssh_password: PASSWORD };
      expect(await whoAmI(connect('web', data('interactive', password)))).toBe('deploy');
      expect(await whoAmI(connect('web', data('twoFactors', { ssh_password: PASSWORD })))).toBe('deploy');
      const run = newRun({ answer: () => PASSWORD });
      await Promise.all(['a', 'b'].map((name) => run.connect(name, data('plain', { ssh_key: undefined }))));
      expect(run.questions).toEqual(['SSH password of deploy: ']);
    });

    test('tries a wrong password once, and says which user and keys were tried', async () => {
      const { path } = await generateKey();
      const failures = await countInLog('plain', 'Failed \\(password\\|keyboard\\)');
      const wrong = data('plain', { ssh_password: 'not the password', ssh_key: undefined, ssh_connect_retries: 2 });
      await expect(connect('web', wrong)).rejects.toThrow(/authentication failed for deploy@.*password/);
      await expect(connect('web', data('plain', { ssh_key: path }))).rejects.toThrow(path);
      expect(await countInLog('plain', 'Failed \\(password\\|keyboard\\)')).toBe(failures + 1);
    });

    test('asks once for the passphrase of a key, and again only after a typing error', async () => {
      const ssh_key = await authorizedKey('-t', 'ecdsa', '-N', 'open sesame');
      const answers = ['open sesamy', 'open sesame'];
      const run = newRun({ answer: () => answers.shift() });
      await Promise.all(['a', 'b'].map((name) => run.connect(name, data('plain', { ssh_key }))));
      expect(run.questions).toEqual([`Passphrase of ${ssh_key}: `, `That was wrong. Passphrase of ${ssh_key}: `]);
      expect(await whoAmI(connect('web', data('plain', { ssh_key, ssh_key_password: 'open sesame' })))).toBe('deploy');
    });

    test('uses an agent, and forwards it only when told to', async () => {
      const socket = await startAgent(authority.path, await authorizedKey('-t', 'rsa', '-b', '2048'));
      const named = data('plain', { ssh_key: undefined, ssh_options: { IdentityAgent: socket } });
      expect((await (await connect('web', named)).sh('ssh-add -l')).exitCode).toBe(2);
      vi.stubEnv('SSH_AUTH_SOCK', socket);
      const forwarding = { ssh_key: undefined, ssh_forward_agent: 'true' };
      const link = await connect('web', data('plain', forwarding));
      expect((await link.sh('ssh-add -l')).out).toContain('(RSA)');
      expect((await link.sh('ssh-add -l', { getPty: true })).out).toContain('(RSA)');
      expect(await whoAmI(connect('web', data('interactive', forwarding)))).toBe('deploy');
      const without = data('plain', { ssh_key: undefined, ssh_allow_agent: false });
      await expect(connect('web', without)).rejects.toThrow('authentication failed');
    });

    test('follows aliases, Include, Match, HostKeyAlias, trailing comments and ProxyJump none', async () => {
      const known = tempFile(`nickname ${host.hostKey}\n`);
      const config = configured(`Include ${tempFile('Host web\n HostName 127.0.0.1 # loopback\n ProxyJump none')}
        Match host 127.0.0.1 !user nobody
          Port ${host.port(PORT.plain)}
          User root
          HostKeyAlias nickname
          StrictHostKeyChecking yes
          UserKnownHostsFile ${known}
        Host *
          ProxyJump 127.0.0.1:1`);
      expect(await whoAmI(connect('web', config))).toBe('root');
      expect(await whoAmI(connect(`deploy@web:${host.port(PORT.interactive)}`, config))).toBe('deploy');
    });

    test('shares one connection to a jump host, which may have a jump of its own, and comes back after a cut', async () => {
      const relay = await startRelay(host.port(PORT.plain));
      const config = configured(`Host outer
          HostName 127.0.0.1
          Port ${relay.port}
        Host inner
          HostName 127.0.0.1
          ProxyJump outer
        Host web* 127.0.0.2
          ProxyJump inner
        Host web*
          HostName 127.0.0.1
        Host chained
          HostName 127.0.0.1
          ProxyJump outer,root@127.0.0.1:${PORT.plain}
        Host circle
          ProxyJump round
        Host round
          ProxyJump circle`);
      const run = newRun();
      const links = await Promise.all(['web1', 'web2', 'chained'].map((name) => run.connect(name, config)));
      for (const link of links) expect((await link.sh('echo $SSH_CLIENT')).out).toMatch(/^127.0.0.1 \d+ 22\n/);
      expect(relay.connections).toBe(1);
      await expect(run.connect('127.0.0.2:1', config)).rejects.toThrow(/connection failed.*refused/);
      await expect(run.connect('circle', config)).rejects.toThrow('circle');

      const cut = await Promise.all(
        links.map((link, i) => link.sh('echo; sleep 5', { onOutput: i ? undefined : () => relay.cut() })),
      );
      expect(cut.map(({ status }) => status)).toEqual(['broken', 'broken', 'broken']);
      await links[0].reconnect();
      expect(await whoAmI(links[0])).toBe('deploy');
    });

    test('goes through a ProxyCommand, and passes on its complaints', async () => {
      const config = configured(`Host good
          ProxyCommand docker exec -i ${host.id} busybox nc 127.0.0.1 %p
        Host bad
          ProxyCommand sh -c 'echo no tunnel to %h >&2'`);
      expect(await whoAmI(connect('good', config))).toBe('deploy');
      await expect(connect('bad', config)).rejects.toThrow('no tunnel to bad');
    });

    test('a link that is cut or goes silent breaks the command, which is not sent again', async () => {
      const relay = await startRelay(host.port(PORT.plain));
      const ssh_options = { ServerAliveInterval: 1, ServerAliveCountMax: 1 };
      const link = await connect('web', data('plain', { ssh_port: relay.port, ssh_options }));
      const log = `/tmp/${ssh_transport}.log`;
      for (const onOutput of [() => relay.cut(), () => relay.silence()]) {
        const result = await link.sh(`echo ran >>${log}; echo; sleep 1`, { onOutput });
        expect(result).toMatchObject({ status: 'broken', message: expect.stringContaining('lost') });
        relay.cut();
        await link.reconnect();
      }
      expect((await link.sh(`cat ${log}`)).out).toBe('ran\nran\n');
    });

    test('gets by with MaxStartups 2 and MaxSessions 1', async () => {
      const run = newRun();
      const common = data('tight');
      const links = await Promise.all(Array.from({ length: 6 }, (_, i) => run.connect(`web${i}`, common)));
      expect(await whoAmI(links[0])).toBe('deploy');
      expect((await links[0].sh('wc -c', { stdin: Buffer.alloc(200_000) })).out).toBe('200000\n');
    });

    test('names the stage at which a host is unreachable, and retries when told to', async () => {
      const sockets = [];
      const mute = createServer((socket) => sockets.push(socket));
      await new Promise((resolve) => mute.listen(0, '127.0.0.1', resolve));
      const dead = data('plain', { ssh_port: mute.address().port });
      await expect(connect('web', { ...dead, ssh_connect_retries: '1' }, { connectTimeout: 0.2 })).rejects.toThrow(
        /connection failed.*timed out/,
      );
      expect(sockets).toHaveLength(2);
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => mute.close(resolve));
      await expect(connect('web', dead)).rejects.toThrow(/connection failed.*refused/);
    });
  });

  describe('turns to OpenSSH for', () => {
    test('a key exchange that ssh2 lacks', async () => {
      expect(await whoAmI(connect('web', dataFor('quantum')))).toBe('deploy');
      await expect(connect('web', dataFor('quantum', { ssh_transport: 'ssh2' }))).rejects.toThrow('handshake failed');
    });

    test('a PKCS#8 key', async () => {
      const ssh_key = await authorizedKey('-t', 'ecdsa', '-m', 'PKCS8');
      expect(await whoAmI(connect('web', dataFor('plain', { ssh_key })))).toBe('deploy');
    });

    test('a user certificate, in a file or in the agent', async () => {
      const ssh_key = await certifiedKey();
      expect(await whoAmI(connect('web', dataFor('plain', { ssh_key })))).toBe('deploy');
      vi.stubEnv('SSH_AUTH_SOCK', await startAgent(ssh_key));
      expect(await whoAmI(connect('web', dataFor('plain', { ssh_key: undefined })))).toBe('deploy');
    });

    test('a host certificate', async () => {
      const content = `@cert-authority sign* ${authority.publicKey}\n`;
      const signed = dataFor('signed', {
        ssh_known_hosts_file: tempFile(content),
        ssh_strict_host_key_checking: true,
        ssh_options: { HostKeyAlias: 'signed' },
      });
      expect(await whoAmI(connect('web', signed))).toBe('deploy');
      expect(readFileSync(signed.ssh_known_hosts_file, 'utf8')).toBe(content);
    });

    test('a jump host alone', async () => {
      const ssh_config_file = tempFile(`IdentityFile ${host.ssh.ssh_key}\nUserKnownHostsFile ${tempFile()}`);
      const ssh_options = { ProxyJump: `deploy@127.0.0.1:${host.port(PORT.quantum)}` };
      expect(await whoAmI(connect('web', dataFor('plain', { ssh_port: 22, ssh_config_file, ssh_options })))).toBe(
        'deploy',
      );
    });

    test("a connection that the user's own ssh is sharing", async () => {
      const control = join(scratch(), 'c');
      const ssh_config_file = tempFile(`ControlPath ${control}%p\nUserKnownHostsFile ${tempFile()}`);
      const shared = dataFor('plain', { ssh_key: undefined, ssh_config_file });
      const args = ['-F', ssh_config_file, '-NM', '-i', host.ssh.ssh_key, '-oStrictHostKeyChecking=no'];
      const master = spawn('ssh', [...args, '-p', shared.ssh_port, 'deploy@127.0.0.1'], { stdio: 'ignore' });
      onTestFinished(() => void master.kill());
      await expect.poll(() => existsSync(control + shared.ssh_port), { timeout: 20_000 }).toBe(true);
      expect(await whoAmI(connect('web', shared))).toBe('deploy');
    });

    test('nothing after a changed host key', async () => {
      const relay = await startRelay(host.port(PORT.plain));
      const ssh_known_hosts_file = tempFile(`[127.0.0.1]:${relay.port} ${authority.publicKey}\n`);
      const ssh_key = await authorizedKey('-t', 'ecdsa', '-m', 'PKCS8');
      const changed = dataFor('plain', { ssh_port: relay.port, ssh_known_hosts_file, ssh_key, ssh_connect_retries: 2 });
      await expect(connect('web', changed)).rejects.toThrow('ssh-keygen -R');
      expect(relay.connections).toBe(1);
    });
  });

  test('warns when the agent that the inventory asks for cannot be forwarded', async () => {
    const run = newRun();
    await whoAmI(run.connect('web', dataFor('plain', { ssh_forward_agent: true })));
    expect(run.warnings).toEqual([expect.stringContaining('no SSH agent')]);
    vi.stubEnv('SSH_AUTH_SOCK', await startAgent(authority.path));
    await whoAmI(run.connect('web', dataFor('plain', { ssh_forward_agent: true })));
    expect(run.warnings).toHaveLength(1);
    await whoAmI(run.connect('web', dataFor('interactive', { ssh_forward_agent: true })));
    expect(run.warnings[1]).toContain('AllowAgentForwarding');
  });

  test.for([
    ['web', { ssh_options: { LocalForward: '1234 localhost:80', ForwardX11: false } }, [/LocalForward has no effect/]],
    ['web', { ssh_options: { RequiredRSASize: 4096 } }, [/RequiredRSASize has no effect over ssh2/]],
    ['web', { ssh_options: { RequiredRSASize: 4096 }, ssh_transport: 'openssh' }, []],
    ['web', { ssh_options: { RevokedHostKeys: '/dev/null' }, ssh_transport: 'ssh2' }, [/revokedhostkeys has no/]],
    ['deploy@web', { ssh_user: undefined, ssh_options: { User: 'root' } }, [/user in the name deploy@web is not used/]],
    ['someone@web:1', {}, []],
  ])('%s with %j warns of what is not used', async ([name, more, warnings]) => {
    const run = newRun();
    await run.connect(name, dataFor('plain', more));
    expect(run.warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  });

  test('an ssh that does not print its configuration is not taken for an empty one', async () => {
    const dir = scratch();
    writeFileSync(join(dir, 'ssh'), '#!/bin/sh\necho usage: plink\n', { mode: 0o755 });
    const data = dataFor('plain', { ssh_options: { Compression: true } });
    vi.stubEnv('PATH', dir);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(connect('web', data)).rejects.toThrow('did not print a configuration, but "usage: plink"');
  });

  test('works on a machine with no ssh command', async () => {
    const strict = dataFor('plain', { ssh_options: { StrictHostKeyChecking: 'yes' } });
    vi.stubEnv('PATH', scratch());
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(connect('web', strict)).rejects.toThrow('strict');
    expect(await whoAmI(connect('web', dataFor('plain', { ssh_forward_agent: false })))).toBe('deploy');
  });

  test.for(['ssh2', 'openssh'])('reaches Dropbear on a host with only BusyBox, over %s', async (ssh_transport) => {
    const tiny = await startHost({ image: 'busybox' });
    const link = await connect('tiny', { ...tiny.ssh, ssh_transport });
    const stdin = randomBytes(1 << 20);
    expect((await link.sh('cat', { stdin })).stdout.equals(stdin)).toBe(true);
    expect(await link.sh('id -un; echo oops >&2; exit 9')).toMatchObject({
      exitCode: 9,
      out: 'deploy\n',
      err: 'oops\n',
    });
    expect((await link.sh('[ -t 0 ] && echo terminal', { getPty: true })).out).toBe('terminal\n');
    expect((await link.sh('sleep 60', { timeout: 0.1 })).status).toBe('timeout');
    expect((await tiny.exec('ps | grep "[s]leep 60"')).code).toBe(1);
  });
});
