import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, linkSync, mkdirSync, readdirSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { download, facts, files, operation, upload } from 'fig-deploy';
import { describe, expect, test } from 'vitest';
import { converge, describeTree, folder, modeOf, read, run, standIns, statuses } from './harness.ts';

describe('put and template', () => {
  test('land inside a directory, and are found beside the deploy', async () => {
    const at = folder({
      'files/a.txt': 'a',
      'templates/b.conf.j2': '{{ n }} {{ host.name }} {{ platform }}\n',
      'out/': '',
    });
    chmodSync(at('files/a.txt'), 0o750);
    await converge(
      () => {
        files.put({ src: 'a.txt', dest: at('out'), mode: true });
        files.put({ src: 'a.txt', dest: at('out/new/') });
        files.template({ dest: at('out/b.conf'), data: { n: 1 } });
        files.template({ content: '{% if 1 %}a{% endif %}\nb\n', dest: at('out/c') });
      },
      { directory: at() },
    );
    expect(describeTree(at('out'))).toEqual({
      'a.txt': '750 a',
      new: '755/',
      'new/a.txt': '644 a',
      'b.conf': `644 1 @local ${process.platform}\n`,
      c: '644 a\nb\n',
    });
  });

  test('an undefined variable or a missing source stops the run before any change', async () => {
    const at = folder({ 't.j2': 'a\n{{ nobody }}\n' });
    const after = (mistake: () => unknown) =>
      run(() => void [files.file({ path: at('first') }), mistake()], { directory: at() });
    await expect(after(() => files.template({ src: 't.j2', dest: at('t') }))).rejects.toMatchObject({
      message: expect.stringContaining('nobody'),
      location: { file: at('t.j2'), line: 2 },
    });
    await expect(after(() => files.put({ src: 'none', dest: at('t') }))).rejects.toThrow(/no local file none/);
    expect(readdirSync(at())).toEqual(['t.j2']);
  });

  test('write through a symbolic link and keep a hard link', async () => {
    const at = folder({ real: 'old', one: 'old' });
    chmodSync(at('one'), 0o600);
    symlinkSync('real', at('link'));
    linkSync(at('one'), at('two'));
    const { first } = await converge(() => {
      for (const name of ['link', 'real', 'one', 'two']) files.put({ content: 'new', dest: at(name) });
    });
    expect(statuses(first)).toEqual(['changed', 'unchanged', 'changed', 'unchanged']);
    expect(describeTree(at())).toEqual({ link: '-> real', real: '644 new', one: '600 new', two: '600 new' });
  });

  test('a large file streams, and takes its times', async () => {
    const at = folder({ big: Buffer.alloc(3e6, 'abc'), copy: Buffer.alloc(3e6, 'abd') });
    await converge(() => void files.put({ src: at('big'), dest: at('copy'), mtime: new Date('2020-02-03T04:05:06Z') }));
    expect(read(at('copy')) === read(at('big'))).toBe(true);
    expect(statSync(at('copy')).mtime.toISOString()).toBe('2020-02-03T04:05:06.000Z');
  });

  test.skipIf(process.platform !== 'linux')(
    'a cp that empties the new file, as old ones do, costs nothing',
    async () => {
      const at = folder({ 'src/f': 'new', 'dest/f': 'old' });
      const env = standIns({ cp: 'for last do :; done; [ ! -d "$last" ] || last=$last/f; : >"$last"' });
      const { operations } = await run(() => {
        files.put({ content: 'new', dest: at('dest/f'), env, ignoreErrors: true });
        files.sync({ src: at('src'), dest: at('dest'), env });
      });
      expect(operations.map(({ error }) => error)).toEqual(Array(2).fill(expect.stringContaining('coreutils 8.17')));
      expect(describeTree(at('dest'))).toEqual({ f: '644 old' });
    },
  );

  test('a FIFO is neither read nor replaced', async () => {
    const at = folder();
    execFileSync('mkfifo', [at('pipe')]);
    const { operations } = await run(() => {
      files.put({ content: '', dest: at('pipe'), ignoreErrors: true });
      files.line({ line: 'a', path: at('pipe') });
    });
    expect(operations.map(({ error }) => error)).toEqual([
      expect.stringContaining('is a FIFO'),
      expect.stringContaining('is a FIFO'),
    ]);
  });

  test('what an interrupted write left is cleared, without counting as a change', async () => {
    const prefix = `.fig-deploy.${hostname().replace(/[^A-Za-z0-9-].*/, '')}`;
    const [dead, live, foreign] = [
      `${prefix}.${spawnSync('true').pid}.a`,
      `${prefix}.${process.pid}.a`,
      '.fig-deploy.elsewhere.1.a',
    ];
    const at = folder({ f: 'x', [`${dead}/f`]: '', [`${live}/f`]: '', [`${foreign}/f`]: '' });
    expect(statuses(await run(() => void files.put({ content: 'x', dest: at('f') })))).toEqual(['unchanged']);
    expect(readdirSync(at()).sort()).toEqual([live, foreign, 'f'].sort());
  });
});

describe('the preview', () => {
  test('shows each change against the pending one before it', async () => {
    const at = folder({ f: 'old\n' });
    const { operations } = await run(
      () => {
        files.template({ content: 'a={{ 1 }}\n', dest: at('f'), mode: '600' });
        files.line({ path: at('f'), line: 'b=2' });
      },
      { dry: true, config: { DIFF: true } },
    );
    expect(operations.map(({ changes }) => changes)).toEqual([
      [
        { kind: 'content', path: at('f'), before: Buffer.from('old\n'), after: Buffer.from('a=1\n') },
        { kind: 'attribute', subject: at('f'), attribute: 'mode', before: '644', after: '600' },
      ],
      [{ kind: 'content', path: at('f'), before: Buffer.from('a=1\n'), after: Buffer.from('a=1\nb=2\n') }],
    ]);
    expect(describeTree(at())).toEqual({ f: '644 old\n' });
  });

  test('accepts an owner that does not exist yet', async () => {
    const at = folder();
    const twice = () => void [1, 2].map(() => files.directory({ path: at('d'), user: 'not-made-yet' }));
    expect(statuses(await run(twice, { dry: true }))).toEqual(['changed', 'unchanged']);
  });

  test('with nothing to change, 300 operations need one request', async () => {
    const names = Array.from({ length: 75 }, (_, n) => `d${n}`);
    const at = folder(
      Object.fromEntries(
        names.flatMap((name) => [
          [`${name}/a`, name],
          [`${name}/b`, `${name}\n`],
        ]),
      ),
    );
    for (const name of names) symlinkSync('a', at(`${name}/l`));
    const { counts, requests } = await run(() => {
      for (const name of names) {
        files.directory({ path: at(name), mode: '755' });
        files.put({ content: name, dest: at(`${name}/a`) });
        files.line({ line: name, path: at(`${name}/b`) });
        files.link({ path: at(`${name}/l`), target: 'a' });
      }
    });
    expect({ unchanged: counts.unchanged, requests }).toEqual({ unchanged: 300, requests: 1 });
  });

  test('thousands of pending operations need no more requests than a few', async () => {
    const at = folder();
    const { counts, requests } = await run(
      () => {
        for (let n = 0; n < 2000; n++) files.line({ line: 'a', path: at(`d${n % 10}/f${n % 1000}`) });
      },
      { dry: true },
    );
    expect(counts).toMatchObject({ changed: 1000, unchanged: 1000 });
    expect(requests).toBeLessThanOrEqual(3);
  });
});

describe('directories and links', () => {
  test('all four digits of a mode are compared, and symbols that hold are no change', async () => {
    const at = folder({ 'sticky/': '', 'setgid/': '', 'plain/': '' });
    chmodSync(at('plain'), 0o2755);
    const { first } = await converge(() => {
      files.directory({ path: at('sticky'), mode: '1777' });
      files.directory({ path: at('setgid'), mode: '2750' });
      files.directory({ path: at('setgid'), mode: 'u=rwX,g=rXs,o=' });
      files.directory({ path: at('setgid/inner'), mode: '700' });
      files.directory({ path: at('plain'), mode: '755' });
    });
    expect(statuses(first)[2]).toBe('unchanged');
    expect(describeTree(at())).toEqual({ sticky: '1777/', setgid: '2750/', 'setgid/inner': '700/', plain: '755/' });
  });

  test('a recursive mode checks the whole tree and follows no link', async () => {
    const at = folder({ 'tree/deep/data': '', 'tree/run': '', outside: '' });
    chmodSync(at('tree'), 0o750);
    chmodSync(at('tree/run'), 0o744);
    symlinkSync('../outside', at('tree/link'));
    await converge(() => void files.permissions({ path: at('tree'), mode: 'u=rwX,g=rX,o=', recursive: true }));
    expect(describeTree(at('tree'))).toEqual({ deep: '750/', 'deep/data': '640 ', run: '750 ', link: '-> ../outside' });
    expect(modeOf(at('outside'))).toBe('644');
  });

  test('a file where a link is wanted is refused, or with force backed up', async () => {
    const at = folder({ l: 'mine' });
    expect((await run(() => void files.link({ path: at('l'), target: 't' }))).error).toMatch(
      /is a file, not a symbolic link.*force/,
    );
    await converge(() => void files.link({ path: at('l'), target: 't', force: true }));
    expect(Object.values(describeTree(at()))).toEqual(['-> t', '644 mine']);
  });

  test("force never clears away the link's own target", async () => {
    const at = folder({ 'dotfiles/rc': 'mine' });
    symlinkSync('dotfiles', at('config'));
    const force = { target: at('dotfiles/rc'), force: true, forceBackup: false, ignoreErrors: true };
    const { operations } = await run(() => {
      files.link({ path: at('config/rc'), ...force });
      files.link({ path: at('dotfiles'), symbolic: false, ...force });
    });
    expect(operations.map(({ error }) => error)).toEqual(Array(2).fill(expect.stringContaining('own target')));
    expect(read(at('dotfiles/rc'))).toBe('mine');
  });

  test('a link to a directory is pointed elsewhere, not entered', async () => {
    const at = folder({ 'one/': '', 'two/': '' });
    symlinkSync('one', at('current'));
    await converge(() => void files.link({ path: at('current'), target: 'two' }));
    expect(describeTree(at())).toEqual({ one: '755/', two: '755/', current: '-> two' });
  });

  test('removing a link, even with a final slash, spares its target', async () => {
    const at = folder({ 'real/f': '' });
    symlinkSync('real', at('link'));
    await converge(() => void files.remove({ path: at('link/'), recursive: true }));
    expect(Object.keys(describeTree(at()))).toEqual(['real', 'real/f']);
  });

  test.each(['/', '', '~', '~/', '//.', '.', 'a/..'])('removing %j is refused', async (path) => {
    for (const removal of [
      () => files.directory({ path, present: false }),
      () => files.remove({ path, recursive: true }),
    ]) {
      await expect(run(() => void removal(), { dry: true })).rejects.toThrow(/refusing to remove|non-empty/);
    }
  });

  test.each<[string, () => unknown]>([
    ['a file in place of ~', () => files.file({ path: '~/', force: true })],
    ['a mode for all under /', () => files.permissions({ path: '/', mode: 'u+r', recursive: true })],
    ['an owner for all under /', () => files.directory({ path: '//', user: 'root', recursive: true })],
    ['sync deleting from wherever the login starts', () => files.sync({ src: '.', dest: './', delete: true })],
    ['rsync deleting from ~', () => files.rsync({ src: '.', dest: '~/', delete: true })],
  ])('%s is refused', async (_name, mistake) => {
    await expect(run(() => void mistake(), { dry: true })).rejects.toThrow(/refusing to/);
  });

  test('a backup is private at every level', async () => {
    const at = folder({ 'home/a/b/f': '' });
    await converge(() => void files.backup({ path: '~/a/b/f', env: { HOME: at('home') } }));
    expect(['', 'a', 'a/b'].map((name) => modeOf(at(`home/.backups/${name}`)))).toEqual(['700', '700', '700']);
  });

  test('overwrite never removes what is being moved', async () => {
    const at = folder({ 'a/f': 'mine', 'b/': '' });
    symlinkSync('a/f', at('link'));
    // As if b were a bind mount of a.
    const [a, b] = ['a', 'b'].map((name) => statSync(at(name), { bigint: true }).ino);
    const env = standIns({ stat: `stat "$@" | sed 's/:${b}@/:${a}@/'` });
    const { operations } = await run(() => {
      files.rename({ src: at('a'), dest: at('b'), overwrite: true, env, ignoreErrors: true });
      files.rename({ src: at('link'), dest: at('a'), overwrite: true });
    });
    expect(operations.map(({ error }) => error)).toEqual([
      expect.stringContaining('one and the same'),
      expect.stringContaining('would destroy'),
    ]);
    expect(read(at('a/f'))).toBe('mine');
  });

  test('~ is the home directory, and other paths follow chdir', async () => {
    const at = folder({ 'home/.rc': 'mine', 'work/': '' });
    await converge(() => {
      const where = { env: { HOME: at('home') }, chdir: at('work') };
      files.backup({ path: '~/.rc', ...where });
      files.put({ content: 'new', dest: '-rc', ...where });
      files.link({ path: '~/.rc', target: '~/../work/-rc', ...where });
    });
    expect(describeTree(at())).toMatchObject({
      'home/.backups/.rc': '644 mine',
      'home/.rc': `-> ${at('work/-rc')}`,
      'work/-rc': '644 new',
    });
  });

  test('a move is done once, and replaces nothing unasked', async () => {
    const at = folder({ 'a/f': '1', g: '2', 'into/g': 'old' });
    expect((await run(() => void files.move({ src: at('g'), dest: at('into') }))).error).toMatch(/overwrite: true/);
    await converge(() => {
      files.move({ src: at('g'), dest: at('into'), overwrite: true });
      files.rename({ src: at('a'), dest: at('into/b') });
      files.put({ content: '1', dest: at('into/b/f') });
    });
    expect(describeTree(at())).toEqual({ into: '755/', 'into/g': '644 2', 'into/b': '755/', 'into/b/f': '644 1' });
  });
});

test.skipIf(process.platform !== 'linux')('flags go to chflags by their BSD names', async () => {
  const at = folder({ f: '' });
  const env = standIns({ uname: 'echo FreeBSD', lsattr: 'echo - f', chflags: `echo "$@" >${at('calls')}` });
  await run(() => void files.flags({ path: at('f'), flags: ['immutable', 'hidden'], env }));
  expect(read(at('calls'))).toBe(`schg,hidden ${at('f')}\n`);
});

test('builder gives its defaults to each item', async () => {
  const at = folder({ 'a.j2': '{{ x }}{{ y }}', b: 'b', 'out/gone/f': '' });
  await converge(
    () =>
      void files.builder({
        defaults: { mode: 'a=rX,u+w,o=', data: { x: 1 } },
        items: [
          { path: at('out/d'), action: 'directory' },
          { path: at('out/a'), data: { y: 2 } },
          { path: at('out/b'), action: 'copy', mode: '600' },
          { path: at('out/e'), action: 'exists' },
          { path: at('out/h'), action: 'link', src: 'b' },
          { path: at('out/l'), action: 'symlink', src: 'a' },
          { path: at('out/gone'), action: 'absent' },
        ],
      }),
    { directory: at() },
  );
  expect(describeTree(at('out'))).toEqual({ d: '750/', a: '640 12', b: '600 b', e: '640 ', h: '600 b', l: '-> a' });
});

test("an operation of the user's own may yield upload and download", async () => {
  const at = folder({ real: 'old', local: 'from src' });
  symlinkSync('real', at('link'));
  const own = operation({
    name: 'test.own',
    *plan() {
      yield upload({ dest: at('link'), content: 'new\n', mode: 'go=' });
      yield upload({ dest: at('other'), src: at('local') });
      yield download({ src: at('link'), dest: at('back') });
    },
  });
  const deploy = () => void [own(), files.line({ path: at('real'), line: 'new', mode: '600' })];
  expect(statuses(await run(deploy, { dry: true }))).toEqual(['changed', 'unchanged']);
  expect(statuses(await run(deploy))).toEqual(['changed', 'unchanged']);
  expect(describeTree(at())).toMatchObject({
    link: '-> real',
    real: '600 new\n',
    other: '644 from src',
    back: '644 new\n',
  });
});

test('the facts about paths', async () => {
  const at = folder({ 'a.conf': 'abc', 'sub/B.CONF': 'x'.repeat(2048) });
  mkdirSync(at('sub/deep'));
  symlinkSync('a.conf', at('link'));
  writeFileSync(at('old'), '');
  utimesSync(at('old'), 1, 1);
  const f = facts.files;
  let seen: unknown;
  await run(async ({ host }) => {
    const link = { path: at('link') };
    seen = await Promise.all([
      host.getFact(f.Stat, link),
      host.getFact(f.Link, link),
      host.getFact(f.File, link),
      ...[f.Directory, f.Socket].map((fact) => host.getFact(fact, link)),
      host.getFact(f.Stat, { path: at('a.conf/under') }),
      ...[f.Md5File, f.Sha1File, f.Sha256File, f.Sha384File].map(async (fact) =>
        (await host.getFact(fact, link))?.slice(0, 8),
      ),
      host.getFact(f.FindFiles, { path: at(), iname: '*.conf' }),
      host.getFact(f.FindFiles, { path: at(), minSize: '2k' }),
      host.getFact(f.FindDirectories, { path: at(), maxdepth: 1 }),
      host.getFact(f.FindLinks, { path: at() }),
      host.getFact(f.NewerThan, { src: at('old'), path: at('a.conf') }),
      host.getFact(f.NewerThan, { src: at('a.conf'), path: at('old') }),
    ]);
  });
  expect(seen).toMatchObject([
    { type: 'link', target: 'a.conf' },
    { type: 'link', target: 'a.conf' },
    { type: 'file', size: 3, mode: '644', links: 1 },
    ...[null, null, null],
    ...['90015098', 'a9993e36', 'ba7816bf', 'cb00753f'],
    [at('a.conf'), at('sub/B.CONF')],
    [at('sub/B.CONF')],
    [at(), at('sub')],
    [at('link')],
    false,
    true,
  ]);
});

test('glob looks beside the deploy', async () => {
  const at = folder({ 'c/b.conf': '', 'c/.a.conf': '', 'c/deep/c.conf': '', 'c/skip.conf': '', 'c/d.txt': '' });
  let names: string[] = [];
  await run(
    async () => {
      names = await files.glob(['**/*.conf', '!skip.*'], { cwd: 'c' });
    },
    { directory: at() },
  );
  expect(names).toEqual(['.a.conf', 'b.conf', 'deep/c.conf']);
});
