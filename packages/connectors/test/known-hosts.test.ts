import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { hasTool } from '../../../e2e/support/available.ts';
import { KnownHostsFile, parseKnownHosts } from '../src/ssh/known-hosts.ts';

const scratch = mkdtempSync(join(tmpdir(), 'fig-known-hosts-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const KEY = Buffer.concat([Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x20'), Buffer.alloc(32, 7)]);
const NAMES = ['web', 'web1', 'web.example', 'webxexample', '[web]:2222', '10.0.0.1', '::1'];

const pattern = fc.tuple(
  fc.constantFrom('', '', '!'),
  fc.constantFrom(...NAMES, 'WEB', '*', 'web?', 'w**', '*.example', '[*]:2222', '10.0.*', '[w]eb'),
);
const line = fc
  .tuple(
    fc.constantFrom('', '', ' ', '\t', '#', '# '),
    fc.constantFrom('', '', '@revoked ', '@cert-authority ', '@unknown '),
    fc.array(pattern, { minLength: 1, maxLength: 3 }).map((list) => list.map((parts) => parts.join('')).join(',')),
    fc.constantFrom(' ', '\t', '  '),
    fc.constant(`ssh-ed25519 ${KEY.toString('base64')}`),
    fc.constantFrom('', '\r', ' a comment'),
  )
  .map((parts) => parts.join(''));

function linesFoundByOpenSsh(name, file) {
  const { stdout } = spawnSync('ssh-keygen', ['-F', name, '-f', file], { encoding: 'utf8' });
  return [...stdout.matchAll(/found: line (\d+) ?(\w*)/g)].map(([, number, mark]) => `${number} ${mark}`);
}

function linesFound(name, entries) {
  const marks = { '': '', '@revoked': 'REVOKED', '@cert-authority': 'CA' };
  return entries.filter(({ matches }) => matches(name)).map((entry) => `${entry.line} ${marks[entry.marker]}`);
}

test.skipIf(!hasTool('ssh-keygen'))('finds the same lines as ssh-keygen, also among those it has added', () => {
  const path = join(scratch, 'known_hosts');
  const before = fc.sample(line, { seed: 1, numRuns: 600 }).join('\n');
  writeFileSync(path, before);
  const file = new KnownHostsFile(path);
  for (const [index, name] of NAMES.entries()) file.add(name, KEY, index % 2 === 0);

  expect(readFileSync(path, 'utf8').startsWith(`${before}\n|1|`)).toBe(true);
  for (const name of NAMES) {
    const expected = linesFoundByOpenSsh(name, path);
    expect(expected.length).toBeGreaterThan(10);
    expect(linesFound(name, file.entries)).toEqual(expected);
    expect(linesFound(name, new KnownHostsFile(path).entries)).toEqual(expected);
  }
});

test('a damaged line costs only itself', () => {
  const good = `web ssh-ed25519 ${KEY.toString('base64')}`;
  const damaged = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.nat(30).map((length) => good.slice(0, length)),
    fc.string().map((names) => `|${names} ssh-ed25519 ${KEY.toString('base64')}`),
  );
  const property = fc.property(damaged, (text) => {
    expect(parseKnownHosts(`${text}\n${good}`, 'file').filter(({ matches }) => matches('web'))).toHaveLength(1);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
