import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  linkSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { userInfo } from 'node:os';
import { files } from 'fig-deploy';
import { describe, expect, test } from 'vitest';
import { converge, describeTree, folder, read, run, runApproved, statuses } from './harness.ts';

function source() {
  const at = folder({ 'src/run.sh': '#!', 'src/sub/a': 'a', 'src/empty/': '', [`src/${'long'.repeat(40)}/f`]: '' });
  chmodSync(at('src/run.sh'), 0o750);
  chmodSync(at('src/empty'), 0o1770);
  symlinkSync('run.sh', at('src/to-file'));
  symlinkSync('sub', at('src/to-directory'));
  symlinkSync('far/'.repeat(40), at('src/to-nothing'));
  return at;
}

describe('sync', () => {
  test.each([{}, { validate: 'test -f %s' }])('keeps modes, links and empty folders, with %j', async (more) => {
    const at = source();
    const { second } = await converge(() => void files.sync({ src: at('src'), dest: at('dest'), ...more }));
    expect(describeTree(at('dest'))).toEqual(describeTree(at('src')));
    expect(second.requests).toBe(1);
  });

  test('deletes only when asked, and spares what is excluded', async () => {
    const at = folder({
      'src/a': 'new',
      'src/cache/x/y': 'local',
      'src/b.pyc': '',
      'dest/a': 'old',
      'dest/cache/x/y': 'kept',
      'dest/old/f': '',
      'dest/mixed/c.pyc': '',
      'dest/mixed/d': '',
      'outside/f': '',
    });
    symlinkSync('../outside', at('dest/stray'));
    const args = { src: at('src'), dest: at('dest'), excludeDir: 'cache', exclude: '*.pyc' };
    await converge(() => void files.sync(args));
    expect(readdirSync(at('dest'))).toEqual(['a', 'cache', 'mixed', 'old', 'stray']);
    await converge(() => void files.sync({ ...args, delete: true }));
    expect(describeTree(at('dest'))).toEqual({
      a: '644 new',
      cache: '755/',
      'cache/x': '755/',
      'cache/x/y': '644 kept',
      mixed: '755/',
      'mixed/c.pyc': '644 ',
    });
    expect(existsSync(at('outside/f'))).toBe(true);
  });

  test('never writes through a link that stands where a directory belongs', async () => {
    const at = folder({ 'src/d/f': 'x', 'src/g': 'x', 'dest/g/inner': '', 'outside/': '' });
    symlinkSync('../outside', at('dest/d'));
    expect((await run(() => void files.sync({ src: at('src'), dest: at('dest') }))).error).toMatch(
      /is a symbolic link, not a directory.*delete: true/,
    );
    await converge(() => void files.sync({ src: at('src'), dest: at('dest'), delete: true }));
    expect(describeTree(at('dest'))).toEqual(describeTree(at('src')));
    expect(readdirSync(at('outside'))).toEqual([]);
  });

  test('what is in the way stays if the transfer fails', async () => {
    const at = folder({ 'src/g': 'x', 'dest/g/inner': 'old', 'bin/tar': '#!/bin/sh\nexit 1\n' });
    chmodSync(at('bin/tar'), 0o755);
    const env = { PATH: `${at('bin')}:${process.env.PATH}` };
    const { error } = await run(() => void files.sync({ src: at('src'), dest: at('dest'), delete: true, env }));
    expect(error).toContain('did not arrive whole');
    expect(read(at('dest/g/inner'))).toBe('old');
  });

  test('sends only what differs, streams large trees, and keeps hard links', async () => {
    const [big, other] = [Buffer.alloc(2e6, 'a'), Buffer.alloc(2e6, 'b')];
    const at = folder({
      'src/same': big,
      'src/big': big,
      'src/hard': 'new',
      'src/mode': '',
      'dest/same': big,
      'dest/big': other,
      'dest/hard': 'old',
      'dest/mode': '',
    });
    linkSync(at('dest/hard'), at('twin'));
    const { first } = await converge(
      () => void files.sync({ src: at('src'), dest: at('dest'), mode: 'o=', dirMode: '750' }),
    );
    const written = first.operations[0]?.changes.flatMap((change) => (change.kind === 'content' ? [change.path] : []));
    expect(written).toEqual([at('dest/big'), at('dest/hard')]);
    expect(readFileSync(at('dest/big')).equals(big)).toBe(true);
    expect(describeTree(at())).toMatchObject({ twin: '640 new', dest: '750/', 'dest/mode': '640 ' });
  });

  test.each([10, 1e6])('a file of %i bytes that changes after it was hashed does not arrive', async (size) => {
    const at = folder({
      'src/a': Buffer.alloc(2e5),
      'src/f': Buffer.alloc(size, 'a'),
      'dest/f': Buffer.alloc(size, 'o'),
    });
    const precondition = () => {
      writeFileSync(at('src/f'), Buffer.alloc(size, 'b'));
      return true;
    };
    const { error } = await run(() => void files.sync({ src: at('src'), dest: at('dest'), precondition }));
    expect(error).toMatch(/The local f changed/);
    expect([readdirSync(at('dest')), read(at('dest/f'))[0]]).toEqual([['f'], 'o']);
  });

  test.skipIf(process.platform !== 'linux')('takes names that are not UTF-8', async () => {
    const at = folder({ 'src/': '', 'dest/': '' });
    writeFileSync(Buffer.from(at('src/caf\xe9'), 'latin1'), 'x');
    writeFileSync(Buffer.from(at('dest/stray\xff'), 'latin1'), 'x');
    await converge(() => void files.sync({ src: at('src'), dest: at('dest'), delete: true }));
    expect(readdirSync(at('dest'), 'latin1')).toEqual(['caf\xe9']);
  });
});

test('copy copies what differs, and overwrites only when asked', async () => {
  const at = source();
  await converge(() => {
    files.copy({ src: at('src'), dest: at('dest') });
    files.copy({ src: at('src/run.sh'), dest: at('single') });
    files.line({ path: at('single/run.sh'), line: '#!' });
  });
  expect(describeTree(at('dest/src'))).toEqual(describeTree(at('src')));
  expect(describeTree(at('single'))).toEqual({ 'run.sh': '750 #!' });
  writeFileSync(at('dest/src/sub/a'), 'b');
  expect((await run(() => void files.copy({ src: at('src'), dest: at('dest') }))).error).toMatch(
    /sub\/a exists and differs/,
  );
  await converge(() => void files.copy({ src: at('src'), dest: at('dest'), overwrite: true }));
  expect(read(at('dest/src/sub/a'))).toBe('a');
});

describe('scaffold', () => {
  test('renders names and contents', async () => {
    const at = folder({
      'src/{{ app }}/main.py.j2': 'name = "{{ app }}"\r\n',
      'src/logo.png': '\0{{',
      'src/raw.vue': '{{ x }}',
      'src/{% if docs %}docs{% endif %}/a': '',
      'src/mine': 'new',
      'dest/mine': 'edited',
    });
    const data = { app: 'shop', docs: false };
    await converge(
      () => void files.scaffold({ src: at('src'), dest: at('dest'), data, verbatim: '*.vue', overwrite: false }),
    );
    expect(describeTree(at('dest'))).toEqual({
      shop: '755/',
      'shop/main.py': '644 name = "shop"\r\n',
      'logo.png': '644 \0{{',
      'raw.vue': '644 {{ x }}',
      mine: '644 edited',
    });
  });

  test('a file that is kept gets the mode that is given, and otherwise keeps its own', async () => {
    const at = folder({ 'src/f': 'new', 'a/f': 'mine', 'b/f': 'mine' });
    chmodSync(at('b/f'), 0o600);
    await converge(() => {
      files.scaffold({ src: at('src'), dest: at('a'), overwrite: false, mode: '640' });
      files.scaffold({ src: at('src'), dest: at('b'), overwrite: false });
    });
    expect(describeTree(at())).toMatchObject({ 'a/f': '640 mine', 'b/f': '600 mine' });
  });

  test('refuses a name that would leave the destination', async () => {
    const at = folder({ 'src/{{ name }}': '' });
    await expect(
      run(() => void files.scaffold({ src: at('src'), dest: at('dest'), data: { name: '../x' } })),
    ).rejects.toThrow(/not one name/);
  });
});

describe('unarchive', () => {
  test('merges into a directory, and unpacks again only a new archive', async () => {
    const at = folder({ 'src/sub/a': '1', 'src/.hidden': '', 'dest/sub/mine': '' });
    const pack = () => execFileSync('tar', ['-czf', at('a.tgz'), '-C', at('src'), '.']);
    const deploy = () => void files.unarchive({ src: at('a.tgz'), dest: at('dest') });
    pack();
    await converge(deploy);
    writeFileSync(at('src/sub/a'), '2');
    pack();
    await converge(deploy);
    expect(Object.keys(describeTree(at('dest')))).toEqual([
      '.fig-unpacked-a.tgz',
      '.hidden',
      'sub',
      'sub/a',
      'sub/mine',
    ]);
    expect(read(at('dest/sub/a'))).toBe('2');
  });

  test('other options unpack it again, and an owner is set as BSD would read the command', async () => {
    const at = folder({ 'src/top/a': '1' });
    execFileSync('tar', ['-cf', at('a.tar'), '-C', at('src'), 'top']);
    const args = { src: at('a.tar'), dest: at('dest'), user: userInfo().uid, env: { POSIXLY_CORRECT: '1' } };
    await converge(() => void files.unarchive(args));
    await converge(() => void files.unarchive({ ...args, env: {}, extraOpts: '--strip-components=1' }));
    expect([read(at('dest/top/a')), read(at('dest/a'))]).toEqual(['1', '1']);
  });

  test.each([
    ['--skip-old-files', { old: '644 edited', new: '644 edited' }],
    ['-k', { old: '644 edited', new: '644 edited' }],
    ['--keep-newer-files', { old: '644 packed', new: '644 edited' }],
    ['--backup=numbered', { old: '644 packed', 'old.~1~': '644 edited', new: '644 packed', 'new.~1~': '644 edited' }],
  ])('%s holds for the files in dest', async (extraOpts, expected) => {
    const at = folder({ 'src/d/old': 'packed', 'src/d/new': 'packed', 'src/d/added': 'packed' });
    const dest = folder({ 'd/old': 'edited', 'd/new': 'edited' });
    utimesSync(dest('d/old'), 1, 1);
    utimesSync(dest('d/new'), 4e9, 4e9);
    execFileSync('tar', ['-cf', at('a.tar'), '-C', at('src'), 'd']);
    await converge(() => void files.unarchive({ src: at('a.tar'), dest: dest(), extraOpts }));
    expect(describeTree(dest('d'))).toEqual({ ...expected, added: '644 packed' });
  });

  test("a link stands for the archive's directory, out of dest only when asked; a conflict changes nothing", async () => {
    const at = folder({ 'src/a': '', 'src/lib/f': 'x', 'in/usr/lib/': '', 'out/': '', 'lib/': '', 'file/lib': '' });
    symlinkSync('usr/lib', at('in/lib'));
    symlinkSync('../lib', at('out/lib'));
    execFileSync('tar', ['-cf', at('a.tar'), '-C', at('src'), 'a', 'lib']);
    const into =
      (name: string, extraOpts: string[] = []) =>
      () =>
        void files.unarchive({ src: at('a.tar'), dest: at(name), extraOpts });
    expect((await run(into('out'))).error).toMatch(/lib is a link that leads out of .*Nothing was changed/);
    expect((await run(into('file'))).error).toMatch(/lib is not a directory.*Nothing was changed/);
    expect(['out', 'file', 'lib'].flatMap((name) => readdirSync(at(name)))).toEqual(['lib', 'lib']);
    await converge(into('in'));
    await converge(into('out', ['--keep-directory-symlink']));
    expect(describeTree(at())).toMatchObject({ 'in/lib': '-> usr/lib', 'in/usr/lib/f': '644 x', 'lib/f': '644 x' });
  });

  test('a broken archive changes nothing', async () => {
    const at = folder({ 'src/a': 'x'.repeat(5000), 'dest/a': 'old' });
    writeFileSync(at('a.tar'), execFileSync('tar', ['-cf', '-', '-C', at('src'), 'a']).subarray(0, 2048));
    expect(
      statuses(await run(() => void files.unarchive({ src: at('a.tar'), remoteSrc: true, dest: at('dest') }))),
    ).toEqual(['failed']);
    expect(describeTree(at('dest'))).toEqual({ a: '644 old' });
  });
});

describe.skipIf(spawnSync('rsync', ['--version']).error)('rsync', () => {
  test('reports a change only when it made one, and deletes only when asked', async () => {
    const at = source();
    const dest = at("it's $a *");
    const apply = async (more = {}) =>
      statuses(await run(() => void files.rsync({ src: at('src/'), dest, ...more })))[0];
    expect([await apply(), await apply()]).toEqual(['changed', 'unchanged']);
    writeFileSync(`${dest}/stray`, '');
    await apply();
    expect(existsSync(`${dest}/stray`)).toBe(true);
    expect(await apply({ delete: true })).toBe('changed');
    expect(describeTree(dest)).toEqual(describeTree(at('src')));
  });

  test.each([[['-rlpt']], [['-rlptq']], [['-avv']]])('the plan asks rsync, with %j', async (flags) => {
    const at = folder({ 'src/a\né': 'a', 'dest/old': '' });
    const deploy = () => {
      files.rsync({ src: at('src/'), dest: at('dest'), flags, delete: true });
      files.file({ path: at('dest/legacy'), present: false });
    };
    const dry = await run(deploy, { dry: true });
    expect([statuses(dry), readdirSync(at('dest'))]).toEqual([['changed', 'unknown'], ['old']]);
    expect(dry.operations[0]?.changes).toEqual(
      expect.arrayContaining(
        ['remove old', 'add a\né'].map((text) => ({ kind: 'note', text: `${text} in ${at('dest')}` })),
      ),
    );
    expect((await runApproved(deploy)).asked).toEqual([]);
    expect(readdirSync(at('dest'))).toEqual(['a\né']);
    expect(statuses(await run(deploy, { dry: true }))).toEqual(['unchanged', 'unchanged']);
  });

  test('what rsync would do after a pending change in dest is unknown', async () => {
    const at = folder({ 'src/a': 'a' });
    const deploy = () => {
      files.file({ path: at('dest/stray') });
      files.rsync({ src: at('src/'), dest: at('dest'), delete: true });
    };
    expect(statuses(await run(deploy, { dry: true }))).toEqual(['changed', 'unknown']);
    expect((await runApproved(deploy)).asked).toEqual([]);
    expect(readdirSync(at('dest'))).toEqual(['a']);
    const { asked } = await runApproved(deploy, {}, () => writeFileSync(at('src/a'), 'b'));
    expect(asked).toEqual([`send the local ${at('src/')} (not as planned)`]);
  });

  test("gives rsync's own words when either side fails", async () => {
    const at = source();
    const failure = async (more: object) =>
      (await run(() => void files.rsync({ src: at('src/'), dest: at('d'), ...more }))).error;
    expect(await failure({ flags: '--nonsense' })).toMatch(/--nonsense: unknown option/);
    expect(await failure({ dest: at('no/such/parent') })).toMatch(/No such file or directory/);
  });
});
