import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { connector, spawnPipe } from '../src/index.ts';
import { command, connect } from './connect.ts';
import { installedShells } from './shells.ts';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'fig-session-')));
afterAll(() => rmSync(scratch, { recursive: true }));

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const isRunning = (pid) => existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));

// `@as/dash` is this machine with dash as its sh.
connector({
  name: 'as',
  connect: ({ target }) => ({
    open: (argv, options) => spawnPipe(argv, { ...options, env: { PATH: `${scratch}/${target}:${process.env.PATH}` } }),
  }),
});

describe.each(installedShells())('a session on $name', ({ name, path }) => {
  mkdirSync(join(scratch, name));
  symlinkSync(path, join(scratch, name, 'sh'));
  const open = () => connect(`@as/${name}`);
  const file = (base) => join(scratch, name, base);

  test('runs many commands in one request, each with its own output and exit code', async () => {
    const host = await open();
    const results = await host.all(
      command('printf a; printf b >&2'),
      command('cd /; X=1; export Y=2; exit 7'),
      command('if then ('),
      command('set -e; false; echo not reached'),
      command('cat; echo "$PWD ${X-}${Y-} $# $HOME"'),
    );
    expect(results).toMatchObject([
      { exitCode: 0, out: 'a', err: 'b' },
      { exitCode: 7 },
      { status: 'exited', err: expect.stringMatching(/syntax error/i) },
      { exitCode: 1, out: '' },
      { exitCode: 0, out: `${process.cwd()}  0 ${homedir()}\n` },
    ]);
    expect(host.requests).toBe(1);
  });

  test('stops at a failure, except for commands that run after one', async () => {
    const host = await open();
    const results = await host.all(
      command('exit 3', { successExitCodes: [0, 3] }),
      command('exit 30', { successExitCodes: [0, 3] }),
      command(`touch ${file('skipped')}`),
      command('echo after', { runsAfterFailure: true }),
      command(`touch ${file('skipped')}`, { stdoutTo: new PassThrough() }),
    );
    expect(results.map((result) => result.exitCode ?? result.status)).toEqual([3, 30, 'skipped', 0, 'skipped']);
    expect(existsSync(file('skipped'))).toBe(false);
  });

  test('gives a command its environment and directory, and never runs it elsewhere', async () => {
    const host = await open();
    const env = { A: `it's "$HOME"\n\\` };
    expect((await host.sh('printf %s "$A"; pwd', { env, chdir: scratch })).out).toBe(`${env.A}${scratch}\n`);
    expect((await host.sh('pwd -P', { chdir: '~' })).out).toBe(`${realpathSync(homedir())}\n`);
    expect(await host.all(command('pwd', { chdir: '/no/such' }), command('pwd'))).toMatchObject([
      { status: 'broken', message: expect.stringContaining('/no/such') },
      { status: 'skipped' },
    ]);
    expect((await host.sh('true', { env: { 'A;B': '' } })).message).toContain('not a variable name');
    expect((await host.sh('echo \0')).message).toContain('NUL');
  });

  test('carries any bytes inside a request', async () => {
    const host = await open();
    const text = fc.string({ unit: 'binary' }).map((value) => Buffer.from(value));
    const samples = fc.sample(fc.oneof(fc.uint8Array({ size: 'large' }), text), { seed: 1, numRuns: 30 });
    samples.push(Buffer.from('\\c \\0101 %s \x001 -n'), randomBytes(128 * 1024));
    const results = await host.run(samples.map((stdin) => command('cat', { stdin })));
    expect(results.map(({ stdout }) => sha256(stdout))).toEqual(samples.map(sha256));
    expect(host.requests).toBe(1);
  });

  test('reports output as it comes', async () => {
    const host = await open();
    const onOutput = () => mkdirSync(file('heard'), { recursive: true });
    const script = `printf a; until [ -d ${file('heard')} ]; do sleep 0.02; done`;
    expect((await host.sh(script, { onOutput })).exitCode).toBe(0);
  });

  test('is not fooled by a command that prints frames', async () => {
    const host = await open();
    const forge = '_fig_frame "0123456789abcdef exit 0" 9>&2; set; exit 5';
    expect(await host.all(command(forge), command('echo next'))).toMatchObject([
      { exitCode: 5, out: expect.stringContaining('0123456789abcdef exit 0\x1f') },
      { exitCode: 0, out: 'next\n', err: '' },
    ]);
  });

  test('keeps what a daemon writes out of later commands', async () => {
    const host = await open();
    const [started, next] = await host.all(
      command('(while echo noise && echo noise >&2; do sleep 0.01; done) & echo "pid $!"'),
      command(`echo once >>${file('count')}; sleep 0.2; echo clean`),
    );
    expect(next).toMatchObject({ out: 'clean\n', err: '' });
    expect(readFileSync(file('count'), 'utf8')).toBe('once\n');
    const pid = /pid (\d+)/.exec(started.out)[1];
    expect(() => process.kill(pid, 0)).not.toThrow();
  });

  test.runIf(process.platform === 'linux')('notices a daemon among many processes, and changes shell', async () => {
    const host = await open();
    const many = 'i=0; while [ $((i += 1)) -lt 510 ]; do (:); done';
    const [first, second, third] = await host.all(
      command('echo $$'),
      command(`sh -c "sleep 20 $(printf '\\046')"; ${many}; echo $$`),
      command('echo $$'),
    );
    expect(second.out).toBe(first.out);
    expect(third.out).not.toBe(first.out);
  });

  test('reports a killed shell, and opens another for the next request', async () => {
    const host = await open();
    const results = await host.all(command('echo fine'), command('kill -9 $$; sleep 5'), command('true'));
    expect(results.map(({ status }) => status)).toEqual(['exited', 'broken', 'broken']);
    expect((await host.sh('echo back')).out).toBe('back\n');
  });

  test.runIf(process.platform === 'linux')('a timeout ends all descendants, and nothing else', async () => {
    const host = await open();
    const bystander = Number((await host.sh('sleep 60 >/dev/null 2>&1 & echo $!')).out);
    const script = `(setsid sleep 60 & echo $!); (trap '' TERM; exec env -i sleep 60) & echo $!; wait`;
    const [timedOut, ...rest] = await host.all(
      command(script, { timeout: 0.4 }),
      command('true'),
      command('echo after', { runsAfterFailure: true, timeout: 60 }),
    );
    expect([timedOut, ...rest]).toMatchObject([{ status: 'timeout' }, { status: 'skipped' }, { out: 'after\n' }]);
    await expect.poll(() => timedOut.out.trim().split('\n').map(isRunning)).toEqual([false, false]);
    expect(isRunning(bystander)).toBe(true);
    process.kill(bystander);
  });

  test.for(['', '>&2'])('stopAtLimit ends a command that prints without end %s', async (redirect) => {
    const host = await open();
    const limited = { maxOutput: 100, stopAtLimit: true };
    const endless = `sleep 60 & echo $! >${file('child')}; while :; do head -c 1000 /dev/zero ${redirect}; sleep 1; done`;
    const results = await host.all(
      command(`echo once >>${file(`before${redirect.length}`)}`, limited),
      command(endless, limited),
      command('head -c 101 /dev/zero', limited),
      command('echo after', limited),
    );
    expect(results).toMatchObject([
      { exitCode: 0, truncated: false },
      { status: 'exited', exitCode: 143, truncated: true },
      { status: 'exited', truncated: true },
      { exitCode: 0, out: 'after\n' },
    ]);
    expect(readFileSync(file(`before${redirect.length}`), 'utf8')).toBe('once\n');
    await expect.poll(() => isRunning(Number(readFileSync(file('child'), 'utf8')))).toBe(false);
  });

  test('streams in both directions at once, to a slow reader', async () => {
    const host = await open();
    const bytes = randomBytes(3 << 20);
    const hash = createHash('sha256');
    const stdoutTo = new Writable({
      write(chunk, _encoding, done) {
        hash.update(chunk);
        setTimeout(done, 1);
      },
    });
    expect(await host.sh('cat', { stdin: bytes, stdoutTo })).toMatchObject({ exitCode: 0, out: '' });
    await new Promise((resolve) => stdoutTo.end(resolve));
    expect(hash.digest('hex')).toBe(sha256(bytes));
  });

  test('never runs what a command has left unread of its stdin', async () => {
    const host = await open();
    const endless = new PassThrough();
    endless.write(`touch ${file('injected')}\n`);
    expect((await host.sh('sleep 0.1; exit 4', { stdin: { open: () => endless } })).exitCode).toBe(4);
    expect(endless.destroyed).toBe(true);
    expect(existsSync(file('injected'))).toBe(false);
  });

  test('a source that breaks is not taken for one that has ended', async () => {
    const host = await open();
    async function* breaking() {
      yield 'half';
      throw new Error('disk on fire');
    }
    const stdin = { open: () => Readable.from(breaking()) };
    const result = await host.sh(`cat >/dev/null && touch ${file('whole')}`, { stdin });
    expect(result).toMatchObject({ status: 'broken', message: 'disk on fire' });
    expect(existsSync(file('whole'))).toBe(false);
  });

  test('a sink that breaks ends the command', async () => {
    const host = await open();
    const stdoutTo = new Writable({ write: (_chunk, _encoding, done) => done(new Error('disk full')) });
    expect(await host.sh('yes', { stdoutTo })).toMatchObject({ status: 'broken', message: 'disk full' });
  });

  test('gives a command a terminal', async () => {
    const host = await open();
    const script = `# ${'x'.repeat(9000)}\x03\r\n[ -t 0 ] && [ -t 1 ] && cat && echo yes && echo err >&2; exit 6`;
    expect(await host.sh(script, { getPty: true })).toMatchObject({ exitCode: 6, out: 'yes\nerr\n' });
    expect((await host.sh('cat', { getPty: true, stdin: Buffer.from('a\r\x04b') })).out).toBe('a\r\x04b');
    expect((await host.sh('sleep 60', { getPty: true, timeout: 0.1 })).status).toBe('timeout');
    const stdin = randomBytes(200_000);
    expect(sha256((await host.sh(': </dev/tty && cat', { getPty: true, stdin })).stdout)).toBe(sha256(stdin));
  });

  test.runIf(process.platform === 'linux')('keeps scripts and env out of the process list', async () => {
    const host = await open();
    const word = `hidden${randomBytes(6).toString('hex')}`;
    // Every process in the shell's own process group.
    const script = `: ${word}; set -- $(cat /proc/$$/stat)
      for dir in $(grep -ls ") . [0-9]* $5 " /proc/[0-9]*/stat); do cat "\${dir%stat}cmdline"; done`;
    for (const options of [{}, { shellExecutable: 'bash' }, { timeout: 60 }, { getPty: true }]) {
      const { out } = await host.sh(script, { ...options, env: { A: word }, stdin: Buffer.from(word) });
      expect(out).toContain('begin');
      expect(out).not.toContain(word);
    }
  });
});

test('shellExecutable runs the script in that shell, with its stdin', async () => {
  const host = await connect('@local');
  const options = { shellExecutable: 'bash', stdin: Buffer.from('b') };
  const result = await host.sh('list=(a "$(cat)")\necho "${list[1]}"; env | grep -c _FIG_SCRIPT', options);
  expect(result.out).toBe('b\n0\n');
});

test('on @local, the standard streams can be opened by name', async () => {
  const host = await connect('@local');
  const result = await host.sh('wc -c /dev/stdin >/dev/stdout; echo b >/dev/stderr', { stdin: Buffer.alloc(200_000) });
  expect(result).toMatchObject({ out: expect.stringContaining('200000'), err: 'b\n' });
});

test('keeps only the end of a flood', async () => {
  const host = await connect('@local');
  const result = await host.sh('head -c 200000000 /dev/zero; printf end', { maxOutput: 5 });
  expect(result).toMatchObject({ exitCode: 0, out: '\0\0end', truncated: true });
});

test('overlapping calls each get their own results', async () => {
  const host = await connect('@local');
  const numbers = Array.from({ length: 20 }, (_, index) => `${index}`);
  const results = await Promise.all(numbers.map((number) => host.sh(`printf ${number}`)));
  expect(results.map(({ out }) => out)).toEqual(numbers);
});

test('closing breaks a running command, and later ones', async () => {
  const host = await connect('@local');
  const result = await host.sh('echo started; sleep 2', { onOutput: () => void host.close('failed') });
  expect(result.status).toBe('broken');
  expect((await host.sh('true')).message).toContain('closed');
});

test('a transport that cannot start sh makes the host unreachable', async () => {
  connector({ name: 'refusing', connect: () => ({ open: () => spawnPipe(['sh', '-c', 'echo no such pod >&2']) }) });
  connector({ name: 'missing', connect: () => ({ open: () => spawnPipe(['no-such-program']) }) });
  await expect(connect('@refusing')).rejects.toThrow('no such pod');
  await expect(connect('@missing')).rejects.toThrow('no-such-program on this machine: it is not installed');
});

describe('a run that is interrupted', () => {
  test('does not wait for a shell that has not started, and ends its process', async () => {
    const stop = new AbortController();
    const pidFile = join(scratch, 'stalled');
    const stall = ['sh', '-c', 'echo $$ >"$1.new"; mv "$1.new" "$1"; exec sleep 600', 'sh', pidFile];
    connector({ name: 'stalled', connect: () => ({ open: () => spawnPipe(stall) }) });
    const connecting = connect('@stalled', {}, { signal: stop.signal });
    await expect.poll(() => existsSync(pidFile), { timeout: 20_000 }).toBe(true);
    stop.abort();
    await expect(connecting).rejects.toThrow('interrupted');
    await expect.poll(() => isRunning(Number(readFileSync(pidFile, 'utf8'))), { timeout: 20_000 }).toBe(false);
  });

  test('does not wait for a connector, and closes what that gives later', async () => {
    const stop = new AbortController();
    const closed = [];
    let answer: (transport: object) => void;
    connector({ name: 'slow', connect: () => new Promise((resolve) => (answer = resolve)) });
    const connecting = connect('@slow', {}, { signal: stop.signal });
    stop.abort();
    await expect(connecting).rejects.toThrow('interrupted');
    answer({ close: (outcome) => closed.push(outcome) });
    await expect.poll(() => closed).toEqual(['failed']);
  });

  test('lets a running command finish', async () => {
    const stop = new AbortController();
    const host = await connect('@local', {}, { signal: stop.signal });
    expect((await host.sh('echo a; sleep 0.2; echo b', { onOutput: () => stop.abort() })).out).toBe('a\nb\n');
  });
});
