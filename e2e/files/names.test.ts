import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { files } from 'fig-deploy';
import { beforeAll, describe, expect, test } from 'vitest';
import { converge, folder, run, statuses } from '../../packages/operations/test/files/harness.ts';
import { DEFAULT_IMAGE, hasDocker, startHost, type TestHost } from '../support/index.ts';

const ODD = `-a b'"$x*\\\né`;
const BINARY = Buffer.from(Array.from({ length: 512 }, (_, n) => n % 256));

describe.skipIf(!hasDocker()).each([DEFAULT_IMAGE, 'busybox'] as const)('odd names and contents on %s', (image) => {
  let host: TestHost;
  const on = () => ({ host: ['web', { ...host.ssh, ssh_user: 'root' }] as const });
  const stat = (path: string) => host.sh(['stat', '-c', '%F %a %U', path]);
  beforeAll(async () => {
    host = await startHost({ image });
  });

  test('single paths', async () => {
    const at = folder();
    const root = `/srv/one/${ODD}`;
    await host.sh(['mkdir', '-p', root]);
    await converge(() => {
      const chdir = root;
      files.directory({ path: `${ODD}d`, user: 'deploy', mode: '6750', chdir });
      files.put({ content: BINARY, dest: `${ODD}d/${ODD}`, mode: '4750', user: 'deploy', chdir });
      files.put({ content: '', dest: `~/${ODD}` });
      files.file({ path: `${ODD}f`, mode: '600', chdir });
      files.line({ path: `${ODD}f`, line: ODD.replace('\n', ''), backup: 'old', chdir });
      files.block({ path: `${ODD}f`, content: ODD, marker: '{mark}', validate: 'test -s %s', chdir });
      files.replace({ path: `${ODD}f`, text: 'END\n', replace: 'END\n.', chdir });
      files.template({ content: '{{ platform }}', dest: `${ODD}t`, chdir });
      files.link({ path: `${ODD}l`, target: `${ODD}d/${ODD}`, user: 'deploy', chdir });
      files.link({ path: `${ODD}h`, target: `${ODD}t`, symbolic: false, chdir });
      files.permissions({ path: `${ODD}d`, group: 'deploy', mode: 'g-w,u=rwxs', recursive: true, chdir });
      files.get({ src: `${ODD}l`, dest: at(ODD), chdir });
    }, on());
    expect(await host.read(`${root}/${ODD}l`)).toEqual(BINARY);
    expect(readFileSync(at(ODD))).toEqual(BINARY);
    expect(await stat(`${root}/${ODD}d/${ODD}`)).toBe('regular file 4750 deploy');
    expect(await stat(`/root/${ODD}`)).toBe('regular empty file 644 root');
    expect(await stat(`${root}/${ODD}f`)).toBe('regular file 600 root');
    expect(String(await host.read(`${root}/${ODD}f`))).toBe(`${ODD.replace('\n', '')}\nBEGIN\n${ODD}\nEND\n.`);

    await converge(() => {
      files.put({ content: 'both', dest: `${root}/${ODD}h` });
      files.put({ content: 'new', dest: `${root}/${ODD}d/${ODD}` });
      files.link({ path: `${root}/${ODD}l`, target: ODD });
      files.rename({ src: `${root}/${ODD}f`, dest: `${root}/${ODD}` });
      files.move({ src: `${root}/${ODD}f.old`, dest: `${root}/${ODD}d` });
      files.remove({ path: `~/${ODD}` });
      files.line({ path: '/etc/hosts', line: '10.0.0.5 db' });
    }, on());
    expect(String(await host.read(`${root}/${ODD}t`))).toBe('both');
    expect(await stat(`${root}/${ODD}d/${ODD}`)).toBe('regular file 4750 deploy');
    expect(await host.sh(`find /srv /root /etc -name '.fig-*'`)).toBe('');
  });

  test('trees', async () => {
    const deep = `${ODD}/${'n'.repeat(120)}`;
    const at = folder({
      [`src/${deep}`]: BINARY,
      [`src/${ODD}/${ODD}`]: '',
      'src/big': Buffer.alloc(3e5, 'x'),
      'src/empty/': '',
    });
    symlinkSync(`../${ODD}`, at(`src/${ODD}l`));
    execFileSync('tar', ['-czf', at(`${ODD}.tgz`), '-C', at('src'), '.']);
    const dest = `/srv/${ODD}`;
    await host.sh(['mkdir', '-p', `${dest}/${ODD}stray`, `${dest}/spared/x`]);
    await host.write(`${dest}/big`, 'old');
    await host.sh(['chown', 'deploy', `${dest}/big`]);
    await converge(() => {
      files.sync({ src: at('src'), dest, delete: true, excludeDir: 'spared' });
      files.copy({ src: dest, dest: '/opt/copy' });
      files.unarchive({ src: at(`${ODD}.tgz`), dest: `/opt/${ODD}`, user: 'deploy' });
    }, on());
    for (const root of [dest, `/opt/copy/${ODD}`, `/opt/${ODD}`]) {
      expect(await host.read(`${root}/${deep}`)).toEqual(BINARY);
      expect(await host.sh(['readlink', `${root}/${ODD}l`])).toBe(`../${ODD}`);
    }
    expect(await host.sh(['ls', '-A', dest])).not.toContain('stray');
    expect(await stat(`${dest}/spared/x`)).toBe('directory 755 root');
    expect(await stat(`${dest}/big`)).toBe('regular file 644 deploy');
    expect(await stat(`/opt/${ODD}/empty`)).toBe('directory 755 deploy');
  });

  test('a link is followed to its target, however stat quotes that', async () => {
    const at = folder({ index: 'new' });
    const targets = ['releases/1', "it's", 'a -> "b"', `x${ODD}`];
    for (const [n, target] of targets.entries()) {
      const script = 'mkdir -p "$1/$2" && cd "$1" && echo kept >db && touch "./$2/stray" && ln -s "$2" current';
      await host.sh(['sh', '-c', script, 'sh', `/srv/app${n}`, target]);
    }
    await converge(() => {
      for (const n of targets.keys()) files.sync({ src: at(), dest: `/srv/app${n}/current`, delete: true });
    }, on());
    expect(await host.sh('cat /srv/app?/db; ls /srv/app?/current/*')).toBe(
      `${'kept\n'.repeat(4)}${targets.map((_, n) => `/srv/app${n}/current/index`).join('\n')}`,
    );
  });

  test('downloads, with curl and with each wget', async () => {
    await host.sh('mkdir /srv/www && echo body >/srv/www/f && busybox httpd -p 127.0.0.1:8080 -h /srv/www');
    const fetch = (name: string, dest: string) => () =>
      void files.download({ src: `http://127.0.0.1:8080/${name}`, dest });
    for (const dest of [`/srv/first${ODD}`, `/srv/second${ODD}`]) {
      expect((await run(fetch('none', dest), on())).error).toContain('404');
      expect(statuses(await run(fetch('f', dest), on()))).toEqual(['changed']);
      expect(String(await host.read(dest))).toBe('body\n');
      await host.sh('rm -f /usr/bin/curl');
    }
  });

  test('a directory that may not be searched is an error, not an absence', async () => {
    await host.sh('mkdir -m 700 /srv/private && ln -s /srv/private/f /srv/via');
    const { operations } = await run(
      () => {
        files.remove({ path: '/srv/not-there' });
        files.remove({ path: '/srv/private/f', ignoreErrors: true });
        files.line({ path: '/srv/via', line: 'a', present: false, ignoreErrors: true });
        files.put({ content: '', dest: '/etc/new' });
      },
      { host: ['web', host.ssh] },
    );
    expect(operations.map(({ error }) => error)).toEqual([
      undefined,
      expect.stringContaining('Permission denied'),
      expect.stringContaining('Permission denied'),
      expect.stringMatching(/\/etc is not writable by deploy.*sudo: true/s),
    ]);
  });
});
