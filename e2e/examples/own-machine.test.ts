import { cpSync, readdirSync, readFileSync, readlinkSync, realpathSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { named, output, project, repoPath, scratch } from '../support/index.ts';

function copyOf(example, to = '.') {
  const copy = project();
  cpSync(repoPath(`examples/${example}`), copy.path(to), { recursive: true });
  return copy;
}

describe('examples/dotfiles', () => {
  const emailIn = (home) => output(['git', 'config', '--file', join(home, '.gitconfig'), 'user.email']);

  test('backs originals up, links, and follows the profile and the platform', async () => {
    const dotfiles = copyOf('dotfiles');
    const home = scratch({ '.vimrc': 'mine\n' });
    const run = async (...flags) =>
      (await dotfiles.json(['run', 'deploy.ts', ...flags], { env: { HOME: home, XDG_CACHE_HOME: scratch() } })).report;

    const dry = await run('--dry');
    expect(readdirSync(home)).toEqual(['.vimrc']);
    expect(named(await run(), 'changed')).toEqual(named(dry, 'changed'));
    expect(readFileSync(join(home, '.backups/.vimrc'), 'utf8')).toBe('mine\n');
    expect(readlinkSync(join(home, '.vimrc'))).toBe(realpathSync(dotfiles.path('home/vimrc')));
    expect(await emailIn(home)).toBe('me@home.example');
    expect(readFileSync(join(home, '.gitconfig'), 'utf8')).toContain(
      process.platform === 'darwin' ? 'osxkeychain' : 'cache',
    );
    expect(named(await run(), 'changed')).toEqual([]);

    dotfiles.write({ 'profiles.ts': readFileSync(dotfiles.path('profiles.ts'), 'utf8').replace('corp-*', hostname()) });
    expect(named(await run(), 'changed')).toEqual(['files.template ~/.gitconfig']);
    expect(await emailIn(home)).toBe('me@corp.example');
  });
});

describe('examples/scaffolder', () => {
  test('makes a project that runs, under git, and leaves it alone afterwards', async () => {
    const folder = copyOf('scaffolder', 'deploys/new-project');
    const args = ['run', 'new-project', 'shop', '--licence', 'Apache-2.0'];
    expect(named((await folder.json(args)).report, 'changed')).toEqual(['Lay out the project', 'git init']);
    const cwd = folder.path('shop');
    expect(await output(['git', 'ls-files'], { cwd })).toBe('README.md\npackage.json\nsrc/shop.js');
    expect(await output([process.execPath, 'src/shop.js'], { cwd })).toBe('Hello from shop');
    expect(JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'))).toMatchObject({
      name: 'shop',
      license: 'Apache-2.0',
    });

    writeFileSync(join(cwd, 'README.md'), 'edited');
    expect(named((await folder.json(args)).report, 'changed')).toEqual([]);
    expect(readFileSync(join(cwd, 'README.md'), 'utf8')).toBe('edited');

    await folder.json(['run', 'new-project', 'plain', '--no-git']);
    expect(readdirSync(folder.path('plain'))).toEqual(['README.md', 'package.json', 'src']);
  });
});
