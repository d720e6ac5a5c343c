import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Encrypter, generateIdentity, identityToRecipient } from 'age-encryption';
import { files } from 'fig-deploy';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { converge, folder, run, statuses } from '../../packages/operations/test/files/harness.ts';
import { hasDocker, hasTool, type TestHost } from '../support/index.ts';
import { startLinkedHost } from '../support/linked-host.ts';

describe.skipIf(!hasDocker())('writing as root', () => {
  let host: TestHost;
  const asUser = () => ({ host: ['web', host.ssh] as const });
  const asRoot = () => ({ ...asUser(), config: { SUDO: true } });
  const leftovers = () => host.sh(`find /srv /etc /tmp /small -name '.fig-*' ! -name '.fig-unpacked-*'`);
  beforeAll(async () => {
    host = await startLinkedHost({
      capabilities: ['LINUX_IMMUTABLE'],
      tmpfs: { '/tmp': 'noexec,mode=1777', '/small': 'size=1m' },
    });
  });

  test('from a working directory that only root can enter, with /tmp mounted noexec', async () => {
    const at = folder({ big: Buffer.alloc(1e6, 'x') });
    await converge(() => {
      files.put({ src: at('big'), dest: 'big', chdir: '/root' });
      files.put({ content: 'x', dest: '/tmp/nobody', sudoUser: 'nobody', validate: 'test -s %s' });
    }, asRoot());
    expect(await host.sh(`stat -c '%s %U' /root/big /tmp/nobody`)).toBe('1000000 root\n1 nobody');
  });

  test('owner, group, setuid, ACL and extended attributes survive', async () => {
    const at = folder({ synced: 'new' });
    const each = (code: string) => `python3 -c 'import os, sys\nfor f in sys.argv[1:]: ${code}' edited synced`;
    await host.sh(`mkdir /srv/keep && cd /srv/keep && echo old >edited && echo old >synced && chown deploy:nogroup * &&
      setfacl -m u:nobody:r * && chmod 4750 edited && chmod 644 synced && ${each('os.setxattr(f, "user.note", b"kept")')}`);
    const describeFiles = () =>
      host.sh(`cd /srv/keep && stat -c '%a %U:%G' * && getfacl * && ${each('print(os.getxattr(f, "user.note"))')}`);
    const before = await describeFiles();
    await converge(() => {
      files.line({ path: '/srv/keep/edited', line: 'new' });
      files.sync({ src: at(), dest: '/srv/keep' });
    }, asRoot());
    expect(await describeFiles()).toBe(before);
    expect(await host.sh('cat /srv/keep/*')).toBe('old\nnew\nnew');

    // What a user has made setuid must not become root's.
    await host.sh('cd /srv/keep && cp -p edited linked && ln linked twin');
    const handOver = (name: string) => files.line({ path: `/srv/keep/${name}`, line: 'more', user: 'root' });
    await run(() => void ['edited', 'linked'].map(handOver), asRoot());
    expect(await host.sh(`cd /srv/keep && stat -c '%a %U' edited twin`)).toBe('750 root\n750 root');
  });

  test("an ACL survives where cp is BusyBox's", async () => {
    await host.sh('mkdir /srv/box && cd /srv/box && ln -s /bin/busybox cp && touch f && setfacl -m u:nobody:rw f');
    const edit = () => void files.line({ path: '/srv/box/f', line: 'a', env: { PATH: '/srv/box:/usr/bin' } });
    expect(statuses(await run(edit, asRoot()))).toEqual(['changed']);
    expect(await host.sh('getfacl /srv/box/f')).toContain('user:nobody:rw-');
  });

  test('what sync, copy and unarchive make inherits the default ACL of its own directory', async () => {
    const at = folder({ 'site/top': '', 'site/sub/f': '', 'site/sub/new/f': '' });
    const roots = ['synced', 'copied', 'unpacked'].map((name) => `/srv/acl/${name}/site`);
    await host.sh(`for root in ${roots.join(' ')}; do
      mkdir -p $root/sub && setfacl -d -m u:nobody:r $root && setfacl -d -m u:www-data:r $root/sub; done`);
    execFileSync('tar', ['-cf', at('site.tar'), '-C', at('site'), '.']);
    await converge(() => {
      files.sync({ src: at('site'), dest: '/srv/acl/synced/site' });
      files.copy({ src: '/srv/acl/synced/site', dest: '/srv/acl/copied' });
      files.unarchive({ src: at('site.tar'), dest: '/srv/acl/unpacked/site' });
    }, asRoot());
    for (const root of roots) {
      const named = await host.sh(`cd ${root} && getfacl -a top sub/f sub/new/f | grep '^user:[^:]' | cut -d: -f2`);
      expect([root, named]).toEqual([root, 'nobody\nwww-data\nwww-data']);
    }
    expect(await leftovers()).toBe('');
  });

  test("unzip's options about existing files hold", async () => {
    await host.sh(`mkdir -p /srv/zip/n /srv/zip/f /srv/zip/u && cd /srv/zip && echo packed | tee old new added && zip -q a.zip old new added &&
      for d in n f u; do echo edited | tee $d/old $d/new; touch -d 2001-01-01 $d/old; touch -d tomorrow $d/new; done`);
    await converge(() => {
      for (const flag of 'nfu')
        files.unarchive({ src: '/srv/zip/a.zip', remoteSrc: true, dest: `/srv/zip/${flag}`, extraOpts: `-q${flag}` });
    }, asRoot());
    expect((await host.sh('cd /srv/zip && grep packed ?/*')).replaceAll(':packed', '').split('\n')).toEqual([
      'f/old',
      'n/added',
      'u/added',
      'u/old',
    ]);
  });

  test("what is new in a setgid directory gets that directory's group", async () => {
    await host.sh('install -d -m 2775 -g nogroup /srv/team');
    await converge(() => void files.put({ content: '', dest: '/srv/team/f' }), asRoot());
    expect(await host.sh('stat -c %G /srv/team/f')).toBe('nogroup');
  });

  test("a kernel's file is compared by content, and need not read as it was written", async () => {
    const put = (content: string) => () => void files.put({ content, dest: '/proc/1/oom_score_adj' });
    await converge(put('100\n'), asRoot());
    expect(statuses(await run(put('200'), asRoot()))).toEqual(['changed']);
    expect(await host.sh('cat /proc/1/oom_score_adj')).toBe('200');
  });

  test('a file that its writer may not read passes the check', async () => {
    const at = folder({ f: 'x' });
    const report = await run(() => {
      files.put({ content: 'x', dest: '~/drop', mode: '200' });
      files.sync({ src: at(), dest: '~/drops', mode: '200' });
    }, asUser());
    expect(statuses(report)).toEqual(['changed', 'changed']);
  });

  test('a bind-mounted /etc/hosts is written in place', async () => {
    await converge(() => void files.line({ path: '/etc/hosts', line: '10.0.0.5 db' }), asRoot());
    expect(await host.sh('cat /etc/hosts')).toMatch(/localhost.*10\.0\.0\.5 db$/s);
    expect(await leftovers()).toBe('');
  });

  test("a user may edit another's file that they may write to, and it stays the other's", async () => {
    await host.sh(
      'install -m 664 -g deploy /dev/null /etc/shared && install -m 664 -g deploy /dev/null /home/deploy/shared',
    );
    await converge(() => void ['/etc/shared', '~/shared'].map((path) => files.line({ path, line: 'a' })), asUser());
    expect(await host.sh(`stat -c '%s %U:%G' /etc/shared /home/deploy/shared`)).toBe('2 root:deploy\n2 root:deploy');
  });

  test('a full disk leaves the old content, also where the write is in place', async () => {
    const at = folder({ plain: Buffer.alloc(2e6, 'x') });
    await host.sh('cd /small && echo old >plain && echo old >linked && ln linked twin');
    const { operations } = await run(() => {
      files.put({ src: at('plain'), dest: '/small/plain', ignoreErrors: true });
      files.sync({ src: at(), dest: '/small', ignoreErrors: true });
      // There is room for it once, but not twice.
      files.put({ content: Buffer.alloc(7e5, 'x'), dest: '/small/linked' });
    }, asRoot());
    expect(operations.map(({ error }) => error)).toEqual(
      Array(3).fill(expect.stringMatching(/No space left|Wrote only/)),
    );
    expect(await host.sh('cat /small/*')).toBe('old\nold\nold');
    expect(await leftovers()).toBe('');
  });

  test('a killed write leaves the old content, and the next run clears up', async () => {
    await host.write('/srv/killed', 'old');
    const put = (validate?: string) => () => void files.put({ content: 'new', dest: '/srv/killed', validate });
    const killer = `: %s; read -r me _ _ writer _ </proc/self/stat; kill -9 $$ $writer $me`;
    expect((await run(put(killer), asRoot())).status).not.toBe('ok');
    expect(await host.sh('cat /srv/killed')).toBe('old');
    expect(await host.sh(`stat -c '%a %U' /srv/.fig-deploy.*`)).toBe('700 root');
    await converge(put(), asRoot());
    expect(await leftovers()).toBe('');
  });

  test("root does not follow a user's link to what is not theirs", async () => {
    await host.sh('echo secret >/etc/target && chmod 600 /etc/target');
    await host.sh('mkdir ~/app && ln -s /etc/target ~/app/conf && ln -s /etc ~/app/dir && ln -s app ~/own', {
      user: 'deploy',
    });
    const { operations } = await run(() => {
      files.put({ content: 'x', dest: '/home/deploy/app/conf', user: 'deploy', ignoreErrors: true });
      files.remove({ path: '/home/deploy/own/dir/target', ignoreErrors: true });
      files.file({ path: '/home/deploy/own/file' });
      files.directory({ path: '/home/deploy/app', user: 'nobody', mode: '777', recursive: true });
    }, asRoot());
    expect(operations[0]?.error).toMatch(/is a link that belongs to deploy/);
    expect(operations[1]?.error).toMatch(/app\/dir is a link that belongs to deploy/);
    expect(operations.slice(2).map(({ status }) => status)).toEqual(['changed', 'changed']);
    expect(await host.sh(`cat /etc/target; stat -c '%a %U' /etc/target`)).toBe('secret\n600 root');
  });

  test('with nothing to change, all files share one stat, one sha256sum and one head', async () => {
    await host.sh(`mkdir /srv/spy /srv/many; for n in $(seq 15); do echo x >/srv/many/p$n; echo x >/srv/many/l$n; done
      for tool in stat sha256sum head; do printf '#!/bin/sh\necho %s >>/srv/spy/log; exec /usr/bin/%s "$@"\n' $tool $tool >/srv/spy/$tool; done
      chmod +x /srv/spy/*`);
    const env = { PATH: '/srv/spy:/usr/bin' };
    const { counts, requests } = await run(() => {
      for (let n = 1; n <= 15; n++) {
        files.put({ content: 'x\n', dest: `/srv/many/p${n}`, env });
        files.line({ line: 'x', path: `/srv/many/l${n}`, env });
      }
    }, asRoot());
    expect([counts.unchanged, requests]).toEqual([30, 1]);
    expect(await host.sh('cat /srv/spy/log')).toBe('stat\nsha256sum\nhead');
  });

  test('flags', async () => {
    await host.write('/srv/frozen', '');
    await converge(
      () => void [1, 2].map(() => files.flags({ path: '/srv/frozen', flags: ['immutable', 'd'] })),
      asRoot(),
    );
    expect((await host.exec('rm /srv/frozen')).code).not.toBe(0);
    await converge(() => void files.flags({ path: '/srv/frozen', flags: 'i', present: false }), asRoot());
    expect(await host.sh('lsattr /srv/frozen')).toMatch(/^-+d/);

    await host.sh('chattr +a /srv/frozen');
    const { error } = await run(() => void files.put({ content: 'x', dest: '/srv/frozen' }), asRoot());
    await host.sh('chattr -a /srv/frozen');
    expect(error).toMatch(/Operation not permitted/);
    expect(await leftovers()).toBe('');
  });

  test('an encrypted source arrives decrypted, and is in no diff', async () => {
    const identity = await generateIdentity();
    const encrypter = new Encrypter();
    encrypter.addRecipient(await identityToRecipient(identity));
    const at = folder({ 'key.age': await encrypter.encrypt('{{ 6 * 7 }} hush\n') });
    vi.stubEnv('FIG_AGE_KEY', identity);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { dry, first } = await converge(
      () => {
        files.put({ src: at('key.age'), dest: '/srv/keys/' });
        files.template({ src: at('key.age'), dest: '/srv/keys/rendered' });
        files.put({ src: at('key.age'), dest: '/srv/keys/', decrypt: false });
      },
      { ...asUser(), config: { SUDO: true, DIFF: true } },
    );
    expect(await host.sh('cat /srv/keys/key /srv/keys/rendered')).toBe('{{ 6 * 7 }} hush\n42 hush');
    expect(await host.read('/srv/keys/key.age')).toEqual(readFileSync(at('key.age')));
    const shown = [dry, first].flatMap(({ operations }) => operations.slice(0, 2).flatMap(({ changes }) => changes));
    expect(shown.filter((change) => change.kind === 'content').map(({ after }) => after)).toEqual(
      Array(4).fill(undefined),
    );
  });

  test.skipIf(!hasTool('rsync'))('rsync works through sudo and through Docker', async () => {
    const at = folder({ f: Buffer.alloc(1e6, 'xyz') });
    const deploy = () => void files.rsync({ src: `${at()}/`, dest: '/root/rsynced' });
    expect([...statuses(await run(deploy, asRoot())), ...statuses(await run(deploy, { host: host.docker }))]).toEqual([
      'changed',
      'unchanged',
    ]);
    expect(await host.sh('stat -c %s /root/rsynced/f')).toBe('1000000');
  });

  test('a zip file is unpacked, and a host without tar still syncs', async () => {
    const at = folder({ 'd/f': 'x' });
    await host.sh('cd /srv && echo zipped >z && zip -q z.zip z && mv /usr/bin/tar /usr/bin/tar.away');
    await converge(() => {
      files.sync({ src: at(), dest: '/srv/no-tar' });
      files.unarchive({ src: '/srv/z.zip', remoteSrc: true, dest: '/srv/unzipped', creates: '/srv/unzipped/z' });
    }, asRoot());
    expect(await host.sh('cat /srv/no-tar/d/f /srv/unzipped/*; ls -A /srv/unzipped')).toBe('xzipped\nz');
  });
});
