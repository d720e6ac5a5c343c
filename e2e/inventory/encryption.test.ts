import { randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { decrypt, isEncrypted } from '@fig-deploy/encryption';
import { Encrypter } from 'age-encryption';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { load } from '../../packages/inventory/test/load.ts';
import { hasTool, output, project, run } from '../support/index.ts';

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasTool('age'))('with the age command', () => {
  const newKey = async () => {
    const key = await output(['age-keygen']);
    return { key, recipient: /age1\w+/.exec(key)[0] };
  };

  test('what encrypt writes, age opens with your key and with each listed one', async () => {
    const [listed, given] = [await newKey(), await newKey()];
    const content = randomBytes(100_000);
    const site = project({
      'files/blob': content,
      '.age-recipients': `# team\r\n${listed.recipient}\r\n`,
      listed: listed.key,
      given: given.key,
    });
    const env = { FIG_AGE_KEY_FILE: site.path('keys/mine') };

    const made = await site.run(['encrypt', '--new-key', '--recipient', given.recipient, 'files/blob'], { env });
    expect(made.stderr).toContain('Encrypted files/blob for your key and the keys in .age-recipients');
    expect(statSync(site.path('keys/mine')).mode & 0o777).toBe(0o600);
    for (const key of ['keys/mine', 'listed', 'given']) {
      expect((await run(['age', '-d', '-i', key, 'files/blob'], { cwd: site.dir })).bytes.equals(content)).toBe(true);
    }

    for (const [args, message] of [
      [['encrypt', 'files/blob'], 'is encrypted already'],
      [['encrypt', '--new-key'], 'exists already, and is kept'],
      [['encrypt', 'keys/mine'], 'is your key'],
      [['encrypt', 'listed', '--recipient', 'age1typo'], 'not an age public key'],
      [['decrypt', '--in-place', 'files/blob', 'listed'], 'listed is not encrypted'],
    ]) {
      expect(await site.run(args, { env })).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    }
    expect(readFileSync(site.path('listed'), 'utf8')).toBe(listed.key);

    expect((await site.run(['decrypt', 'files/blob'], { env })).bytes.equals(content)).toBe(true);
    await site.run(['decrypt', '--in-place', 'files/blob'], { env });
    expect(readFileSync(site.path('files/blob')).equals(content)).toBe(true);
    expect(statSync(site.path('files/blob')).mode & 0o777).toBe(0o600);
  });

  test('what age writes is read as data, binary or armored, however it was saved', async () => {
    const { key, recipient } = await newKey();
    const seal = async (text, ...flags) => (await run(['age', '-r', recipient, ...flags], { stdin: text })).bytes;
    const armored = String(await seal('{"b": "second-value"}', '-a'));
    const files = {
      hosts: 'h',
      'group_data/all.yml.age': await seal('a: first-value\npin: 42'),
      'host_data/h.json': Buffer.from(`\uFEFF\n${armored.replaceAll('\n', ' \r\n')}`, 'utf16le'),
    };
    vi.stubEnv('FIG_AGE_KEY', key);
    expect((await load(files)).getHost('h').data).toEqual({ a: 'first-value', pin: 42, b: 'second-value' });
    const { report } = await project(files).json(['hosts', 'debug-inventory']);
    expect(report.hosts[0]).toMatchObject({
      data: { a: '***', pin: '***' },
      sources: { b: 'host_data/h.json (encrypted)' },
    });

    await expect(load({ hosts: 'h', 'group_data/all.yml': await seal('a: 1\nb: *hidden') })).rejects.toThrow(
      'all.yml:2: the decrypted text cannot be parsed',
    );
    await expect(decrypt(files['group_data/all.yml.age'].subarray(0, -1), 'f')).rejects.toThrow('it is damaged');
    vi.stubEnv('FIG_AGE_KEY', (await newKey()).key);
    await expect(load(files)).rejects.toThrow('not encrypted for any of your keys');
    vi.stubEnv('FIG_AGE_KEY', key.slice(0, -1));
    await expect(load(files)).rejects.toThrow('a private key is mistyped');
  });
});

test('a passphrase', async () => {
  const encrypter = new Encrypter();
  encrypter.setPassphrase('correct horse');
  encrypter.setScryptWorkFactor(4);
  const sealed = await encrypter.encrypt('text');
  expect(isEncrypted(sealed)).toBe(true);
  vi.stubEnv('FIG_AGE_PASSPHRASE', '');
  await expect(decrypt(sealed, 'f')).rejects.toThrow('Set FIG_AGE_PASSPHRASE');
  vi.stubEnv('FIG_AGE_PASSPHRASE', 'wrong horse');
  await expect(decrypt(sealed, 'f')).rejects.toThrow('Cannot decrypt f: the passphrase is wrong');
  vi.stubEnv('FIG_AGE_PASSPHRASE', 'correct horse');
  expect(Buffer.from(await decrypt(sealed, 'f')).toString()).toBe('text');

  const { bytes } = await project().run(['encrypt', '--passphrase', '-'], { stdin: 'piped' });
  expect(Buffer.from(await decrypt(bytes, 'f')).toString()).toBe('piped');
});
