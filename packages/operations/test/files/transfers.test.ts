import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { files } from 'fig-deploy';
import { describe, expect, onTestFinished, test } from 'vitest';
import { converge, describeTree, folder, read, run, statuses } from './harness.ts';

const hash = (algorithm: string, text: string) => createHash(algorithm).update(text).digest('hex');
const env = { no_proxy: '127.0.0.1' };

async function serve(bodies: Record<string, string | Buffer>) {
  const seen: { headers: IncomingHttpHeaders; processes: string }[] = [];
  const server = createServer(({ url = '', headers }, response) => {
    seen.push({ headers, processes: execFileSync('ps', ['-A', '-ww', '-o', 'args']).toString() });
    response.writeHead(url in bodies ? 200 : 404).end(bodies[url] ?? 'not found');
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return {
    seen,
    url: (path: string, user = '') => `http://${user}127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
  };
}

describe('download', () => {
  test('fetches once, or until the checksums fit', async () => {
    const { url, seen } = await serve({ '/f': 'new' });
    const at = folder({ old: 'old', 'spool/': '' });
    await converge(() => {
      files.download({ src: url('/f'), dest: at(), mode: '600', tempDir: at('spool'), env });
      files.download({
        src: url('/f'),
        dest: at('old'),
        sha256sum: hash('sha256', 'new'),
        md5sum: hash('md5', 'new'),
        env,
      });
      files.put({ content: 'new', dest: at('old') });
    });
    expect(describeTree(at())).toEqual({ f: '600 new', old: '644 new', spool: '755/' });
    expect(seen).toHaveLength(2);
  });

  test('a wrong checksum or a 404 is an error, and the old file stays', async () => {
    const { url } = await serve({ '/f': 'new' });
    const at = folder({ f: 'old' });
    const { operations } = await run(() => {
      files.download({ src: url('/f'), dest: at('f'), sha1sum: hash('sha1', 'other'), ignoreErrors: true, env });
      files.download({ src: url('/none'), dest: at('f'), force: true, env });
    });
    expect(operations.map(({ error }) => error)).toEqual([
      expect.stringContaining(`Its sha1 is ${hash('sha1', 'new')}`),
      expect.stringContaining('404'),
    ]);
    expect(describeTree(at())).toEqual({ f: '644 old' });
  });

  test('after cacheTime, the same bytes are no change and start the time again', async () => {
    const { url, seen } = await serve({ '/f': 'same' });
    const at = folder({ f: 'same' });
    utimesSync(at('f'), 1, 1);
    const deploy = () => void files.download({ src: url('/f'), dest: at('f'), cacheTime: 600, env });
    expect([...statuses(await run(deploy)), ...statuses(await run(deploy))]).toEqual(['unchanged', 'unchanged']);
    expect(seen).toHaveLength(1);
    expect(statSync(at('f')).mtimeMs).toBeGreaterThan(1000);
  });

  test('headers and passwords reach the server, but not the process list or the report', async () => {
    const { url, seen } = await serve({ '/f': 'x' });
    const at = folder();
    const token = `t${process.pid}"k\\n`;
    const report = await run(
      () =>
        void files.download({
          src: url('/f', `me:pw${process.pid}@`),
          dest: at('f'),
          headers: { 'X-Token': token },
          env,
        }),
    );
    expect(seen[0]?.headers).toMatchObject({ 'x-token': token, authorization: `Basic ${btoa(`me:pw${process.pid}`)}` });
    expect(seen[0]?.processes).toContain('.fig-curl');
    expect(seen[0]?.processes + JSON.stringify(report)).not.toMatch(
      new RegExp(`pw${process.pid}|t${process.pid}\\\\?"k`),
    );
  });

  test('download, unpack and move on a fresh host: the preview does not fail, and the run converges', async () => {
    const at = folder({ 'src/tool-1/tool': 'binary', 'bin/': '' });
    execFileSync('tar', ['-czf', at('served.tgz'), '-C', at('src'), 'tool-1']);
    const { url } = await serve({ '/tool.tgz': readFileSync(at('served.tgz')) });
    const deploy = () => {
      files.download({ src: url('/tool.tgz'), dest: at('tool.tgz'), env });
      files.unarchive({ src: at('tool.tgz'), remoteSrc: true, dest: at('opt') });
      files.move({ src: at('opt/tool-1/tool'), dest: at('bin') });
    };
    const dry = await run(deploy, { dry: true });
    expect([dry.status, ...statuses(dry)]).toEqual(['ok', 'changed', 'changed', 'unknown']);
    expect(dry.operations[2]?.reason).toMatch(/has not been unpacked/);
    expect(statuses(await run(deploy))).toEqual(['changed', 'changed', 'changed']);
    expect(statuses(await run(deploy))).toEqual(['unchanged', 'unchanged', 'unchanged']);
    expect(read(at('bin/tool'))).toBe('binary');
  });
});

describe('get', () => {
  test('fetches what differs, and keeps a private file private', async () => {
    const at = folder({ key: '\0secret', 'local/other': 'old' });
    chmodSync(at('key'), 0o400);
    await converge(
      () => {
        files.get({ src: at('key'), dest: 'new/', createLocalDir: true });
        files.get({ src: at('key'), dest: 'other' });
      },
      { directory: at('local') },
    );
    expect(describeTree(at('local'))).toEqual({ new: '755/', 'new/key': '600 \0secret', other: '644 \0secret' });
  });

  test('a missing file leaves nothing behind', async () => {
    const at = folder();
    expect((await run(() => void files.get({ src: at('none'), dest: at('f') }))).error).toMatch(/does not exist/);
    expect(readdirSync(at())).toEqual([]);
  });
});
