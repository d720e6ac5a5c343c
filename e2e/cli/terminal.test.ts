import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CLI, hasTool, output, project, run, scratch } from '../support/index.ts';
import { deployFile } from './fleet.ts';

/** Runs a shell line, in which `fig` is the command, in a terminal of a tmux server of its own. */
async function terminal(cwd: string, line: string) {
  const tmux = ['tmux', '-u', '-S', `${scratch()}/socket`, '-f', '/dev/null'];
  const script = `trap : INT; unset NO_COLOR FORCE_COLOR; fig() { "${process.execPath}" "${CLI}" "$@"; }; ${line}; echo "exit $?."; read _`;
  await output([...tmux, 'new-session', '-d', '-x', '120', '-y', '50', '-c', cwd, 'sh', '-c', script]);
  onTestFinished(async () => void (await run([...tmux, 'kill-server'])));
  const read = (...flags: string[]) => output([...tmux, 'capture-pane', '-p', ...flags]);
  const shows = (text: string) =>
    vi.waitFor(
      async () => {
        const screen = await read();
        expect(screen).toContain(text);
        return screen;
      },
      { timeout: 60_000, interval: 100 },
    );
  const answer = (question: string, ...keys: string[]) =>
    shows(question).then(() => output([...tmux, 'send-keys', ...keys]));
  return { read, shows, answer };
}

const abc = deployFile(`for (const name of 'ABCD') files.file({ name: 'Make ' + name, path: name });`);
const made = (p: { path(name: string): string }) => [...'ABCD'].filter((name) => existsSync(p.path(name))).join('');

describe.skipIf(!hasTool('tmux'))('in a terminal', () => {
  test('shows the plan, applies it after a yes, and asks nothing when nothing is to change', async () => {
    const p = project({ 'deploy.ts': abc });
    const t = await terminal(p.dir, 'fig @local deploy.ts; fig @local deploy.ts');
    expect(await t.shows('Apply to @local? [y/N]')).toMatch(/change +Make A.*4 would change/s);
    expect(made(p)).toBe('');
    await t.answer('Apply', 'y', 'Enter');
    expect(await t.shows('exit 0.')).toMatch(/changed +Make D.*1 host changed.*nothing to change/s);
    expect(made(p)).toBe('ABCD');
    expect(await t.read('-e')).toContain('\x1b[33m');
  });

  test('passwords are asked for first on request, and never shown', async () => {
    const body = `files.put({ dest: 'got', content: [host.data.ssh_key_password, host.data.ssh_password, host.data.sudoPassword].join() });`;
    const p = project({ 'deploy.ts': deployFile(body) });
    const flags = '--ssh-password-prompt --ssh-key-password-prompt --use-sudo-password';
    const t = await terminal(p.dir, `fig @local deploy.ts -y --diff ${flags}`);
    await t.answer('Passphrase of the SSH key:', 'first-word', 'Enter');
    await t.answer('SSH password:', 'second-word', 'Enter');
    await t.answer('sudo password:', 'third-word', 'Enter');
    expect(await t.shows('exit 0.')).not.toContain('-word');
    expect(readFileSync(p.path('got'), 'utf8')).toBe('first-word,second-word,third-word');
  });

  test.each([['Enter'], ['C-c'], ['C-d']])(
    '%s at the question changes nothing, even with stdout in a file',
    async (key) => {
      const p = project({ 'deploy.ts': abc });
      const t = await terminal(p.dir, 'export NO_COLOR=1; fig @local deploy.ts >log');
      await t.answer('Apply to', key);
      expect(await t.shows('exit 130.')).toContain('Make A');
      expect(made(p)).toBe('');
      expect(readFileSync(p.path('log'), 'utf8')).toContain('nothing was changed');
      expect(await t.read('-e')).not.toContain('\x1b[');
    },
  );

  test('asks again when files change while it waits, and does only what was agreed to', async () => {
    const p = project({
      'deploy.ts': deployFile(
        `files.sync({ src: 'site', dest: 'www', delete: true }); files.put({ src: 'motd', dest: 'sent' });`,
      ),
      'site/index.html': 'index',
      'www/index.html': 'index',
      motd: 'reviewed\n',
    });
    const t = await terminal(p.dir, 'fig @local deploy.ts --diff');
    await t.shows('Apply to @local?');
    p.write({ 'www/report.pdf': 'precious' });
    await t.answer('Apply', 'y', 'Enter');
    expect(await t.shows('Not in the plan that you approved')).toMatch(/approved:.*remove .*report\.pdf/s);
    expect([existsSync(p.path('www/report.pdf')), existsSync(p.path('sent'))]).toEqual([true, false]);

    p.write({ motd: 'swapped\n' });
    await t.answer('Apply', 'y', 'Enter');
    expect(await t.shows('(not as planned)')).toContain('+swapped');
    await t.answer('Apply', 'n', 'Enter');
    await t.shows('exit 130.');
    expect([existsSync(p.path('www/report.pdf')), existsSync(p.path('sent'))]).toEqual([true, false]);
  });

  test('--step runs, skips and continues', async () => {
    const p = project({ 'deploy.ts': abc });
    const t = await terminal(p.dir, 'fig @local deploy.ts --step');
    await t.answer('Run Make A?', 'y', 'Enter');
    await t.answer('Run Make B?', 'n', 'Enter');
    expect(made(p)).toBe('A');
    await t.answer('Run Make C?', 'c', 'Enter');
    expect(await t.shows('exit 0.')).toContain('skipped at the prompt');
    expect(made(p)).toBe('ACD');
  });

  test('shows live progress, and leaves none of it behind', async () => {
    const p = project({
      'deploy.ts': deployFile(`server.shell({ name: 'Wait', commands: 'until [ -e go ]; do sleep 0.05; done' });`),
    });
    const t = await terminal(p.dir, 'fig @local deploy.ts -y');
    expect(await t.shows('  Wait')).toMatch(/Running +─+ 0\/1/);
    p.write({ go: '' });
    expect(await t.shows('exit 0.')).not.toMatch(/Running|Planning|Connecting/);
  });

  test('asks for a password without echo, wherever the streams go, and gives the echo back', async () => {
    const p = project({
      'inventory.ts': `import { writeFileSync } from 'node:fs'; import { connector, spawnPipe } from 'fig-deploy';
        connector({ name: 'locked', async connect({ ask }) {
          writeFileSync('answer', await ask('Password: ', { secret: true }));
          return { open: (command) => spawnPipe(command) };
        } });
        export const hosts = ['@locked'];`,
    });
    const t = await terminal(p.dir, 'fig inventory.ts exec -- true </dev/null >log 2>&1 && stty -a | grep -q " echo "');
    await t.answer('Password:', 'opensesamx', 'BSpace', 'e', 'Enter');
    expect(await t.shows('exit 0.')).not.toContain('sesam');
    expect(readFileSync(p.path('answer'), 'utf8')).toBe('opensesame');
  });
});
