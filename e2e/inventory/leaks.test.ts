import { beforeAll, describe, expect, test } from 'vitest';
import { hasDocker, type Project, project, startHost, type TestHost } from '../support/index.ts';

// Every secret has this in it, so that one search finds any of them in any spelling.
const MARK = 'Zq9planted';

// Polling would miss short processes, so every program on PATH is wrapped to log its arguments.
const SET_UP = String.raw`
useradd -m -s /bin/sh ops && echo 'ops:${MARK}-login' | chpasswd && echo 'root:${MARK}-root' | chpasswd
printf '%s\n' 'Defaults:ops rootpw' 'ops ALL=(ALL:ALL) ALL' >/etc/sudoers.d/ops
sed -i '1i PasswordAuthentication yes' /etc/ssh/sshd_config && kill -HUP "$(cat /run/sshd.pid)"
printf 'token=%s\n' '${MARK}-retired' >/srv/rotated
install -m 666 /dev/null /var/log/arguments
cat >/opt/wrapper <<'END'
#!/bin/dash
printf '%s\n' "$0 $*" >>/var/log/arguments
name=${'$'}{0##*/}
[ -x "/usr/bin/$name" ] && exec "/usr/bin/$name" "$@"
exec "/usr/sbin/$name" "$@"
END
chmod 755 /opt/wrapper
python3 -c 'import os
for name in set(os.listdir("/usr/bin") + os.listdir("/usr/sbin")): os.symlink("/opt/wrapper", "/usr/local/bin/" + name)'`;

const DEPLOY = String.raw`
import { debug, deploy, fact, files, secret, server, sh, task } from 'fig-deploy';

const Echo = fact({ name: 'test.Echo', command: ({ text }) => sh${'`'}echo ${'$'}{text}${'`'}, process: ([line]) => line });
const plain = secret('${MARK}-plain');
const awkward = secret('${MARK} it\'s "$x" \\ é');
const lines = secret('first-${MARK}\nsecond-${MARK}\n');

export default deploy({ args: { token: { type: 'secret' } } }, async ({ host, args }) => {
  const echoed = await host.getFact(Echo, { text: awkward });
  debug({ echoed, data: host.data, args });
  console.log(host.data, lines);
  task('Task ' + plain, () => {
    server.shell({ name: 'Named ' + plain, commands: [sh${'`'}echo ${'$'}{awkward}; echo ${'$'}{lines} >&2${'`'}] });
  });
  server.shell({ commands: ['echo "$TOKEN" | tee /srv/env', 'env'], env: { TOKEN: args.token } });
  server.shell({ commands: ['tee /srv/stdin'], stdin: plain });
  server.shell({ commands: ['echo "$TOKEN"; tty'], env: { TOKEN: plain }, getPty: true });
  server.shell({ commands: ['echo "$TOKEN"'], env: { TOKEN: plain }, sudo: false, suUser: 'root', suPassword: '${MARK}-root' });
  server.shell({ commands: ['echo ' + plain + ' >&2; exit 3'], retries: 1, retryDelay: 0, ignoreErrors: true });
  files.put({ dest: '/srv/content', content: awkward + '\n' + lines });
  files.put({ dest: '/srv/upload', src: 'key.pem' });
  files.put({ dest: '/srv/rotated', content: 'token=' + plain + '\n' });
  files.put({ dest: '/srv/invalid', content: plain, validate: 'cat %s; false', ignoreErrors: true });
  files.template({ dest: '/srv/template', src: 'app.j2', data: { awkward } });
  files.line({ path: '/srv/line', line: 'password ' + plain });
  files.block({ path: '/srv/block', content: lines });
  server.user({ user: 'app', password: '$6$salt$${MARK}hash' });
  server.shell({ commands: ['ps -efww >>/var/log/arguments; sleep 0 0.0123 # ' + plain] });
});`;

describe.skipIf(!hasDocker())('a secret in every position', () => {
  let host: TestHost;
  let site: Project;
  const env = { FIG_DEPLOY_ARG_TOKEN: `${MARK}-argument` };

  beforeAll(async () => {
    host = await startHost();
    await host.sh(SET_UP);
    const { ssh_hostname, ssh_port, ssh_known_hosts_file, ssh_config_file } = host.ssh;
    site = project({
      'hosts.ini': `box ansible_host=${ssh_hostname} ansible_port=${ssh_port} ansible_user=ops ansible_password=${MARK}-login
        [all:vars]
        ansible_become=true
        ansible_become_password=${MARK}-root
        ansible_ssh_common_args=-F ${ssh_config_file} -o UserKnownHostsFile=${ssh_known_hosts_file}`,
      'group_data/all.yml': `db: {password: ${MARK}-data}`,
      'key.pem': `${MARK}-upload\n`,
      'app.j2':
        '{{ host.data.db.password }}\n{{ awkward }}\n{{ awkward | tojson }}\n{{ awkward | urlencode }}\n{{ [awkward] }}\n{{ awkward | e }}\n',
      'deploy.ts': DEPLOY,
      'mistake.ts': `import { files, secret } from 'fig-deploy';
        export default () => files.file({ path: '/srv/x', mode: secret('${MARK}-mode') });`,
    });
    expect(await site.run(['encrypt', '--new-key', 'group_data/all.yml', 'key.pem'])).toMatchObject({ code: 0 });
  });

  async function expectMasked(args, code) {
    const result = await site.run(['hosts.ini', ...args], { env });
    const printed = result.stdout + result.stderr;
    expect(printed.split('\n').filter((line) => line.includes(MARK))).toEqual([]);
    expect(result.code, printed).toBe(code);
    expect(printed).toContain('***');
  }

  test('is in no output and in no process list, and arrives whole', async () => {
    await expectMasked(['deploy.ts', '--dry', '--diff', '--json'], 0);
    await expectMasked(['deploy.ts', '-vvv', '--diff'], 0);
    await expectMasked(['deploy.ts', '-vvv', '--diff', '--json'], 0);
    await expectMasked(['mistake.ts', '-vvv'], 2);
    await expectMasked(['debug-inventory'], 0);

    const logged = String(await host.read('/var/log/arguments'));
    expect(logged.split('\n').filter((line) => line.includes(MARK))).toEqual([]);
    for (const seen of ['/sleep 0 0.0123', '/sudo ', '/chpasswd', 'sshd: ops']) expect(logged).toContain(seen);

    const arrived = await host.sh('cd /srv; cat env upload line template stdin; grep ^app: /etc/shadow');
    for (const kind of ['-argument', '-upload', '-plain', '-data', ` it's "$x" \\ é`, 'hash']) {
      expect(arrived).toContain(MARK + kind);
    }
  });
});
