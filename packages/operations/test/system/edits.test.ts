import { hashedName, knownHostsName } from '@fig-deploy/core';
import { Lines, parseJobs } from '@fig-deploy/facts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ensureJob, removeJob } from '../../src/crontab/edit.ts';
import { escapeCommand } from '../../src/crontab/escape.ts';
import { SCHEDULE } from '../../src/crontab/schedule.ts';
import { toolsFor } from '../../src/server/accounts/tools.ts';
import { ensureKeys, keyIn, removeKeys } from '../../src/server/config-text/authorized-keys.ts';
import { setHostnames } from '../../src/server/config-text/hosts.ts';
import { definitionIn, disableLocale, enableLocale } from '../../src/server/config-text/locale-gen.ts';
import { compareOptions } from '../../src/server/mount-options.ts';
import { isKnown, setKeys } from '../../src/ssh/known-hosts.ts';

const SEEDED = { seed: 4, numRuns: 500 };
const textOf = (...lines) =>
  fc.array(fc.constantFrom(...lines), { maxLength: 8 }).map((some) => some.map((line) => `${line}\n`).join(''));

describe('crontab', () => {
  const tables = textOf(
    '# fig-deploy-name=a',
    '#Ansible: a',
    '# pyinfra-name=b',
    '@daily x',
    '1 * * * * x',
    '1 * * * * xy',
    '#@daily x',
    'A=1',
    '',
  );
  const jobs = fc.record({
    name: fc.constantFrom('a', undefined),
    schedule: fc.constantFrom('@daily', '2 * * * *'),
    command: fc.constant('x'),
  });
  const jobsIn = (text) => parseJobs(new Lines(text).texts).map(({ line, ...job }) => job);
  const others = (text) =>
    jobsIn(text).filter(({ name, command }) => name === 'b' || (name === null && command !== 'x'));

  test('ensuring a job settles, and leaves other jobs alone', () => {
    fc.assert(
      fc.property(tables, jobs, (text, job) => {
        const after = ensureJob(text, job);
        expect(ensureJob(after, job)).toBe(after);
        expect(others(after)).toEqual(others(text));
        if (job.name) expect(jobsIn(after).filter(({ name }) => name === job.name)).toEqual([job]);
        else expect(jobsIn(after)).toContainEqual(expect.objectContaining({ schedule: job.schedule, command: 'x' }));
      }),
      SEEDED,
    );
  });

  test('removing a job settles, and leaves other jobs alone', () => {
    fc.assert(
      fc.property(tables, (text) => {
        const after = removeJob(text, { name: 'a' });
        expect(jobsIn(after)).toEqual(jobsIn(text).filter(({ name }) => name !== 'a'));
      }),
      SEEDED,
    );
  });

  test('a job that Ansible disabled comes back under its name', () => {
    const job = { name: 'a', schedule: '@daily', command: 'x' };
    expect(ensureJob('#Ansible: a\n#@daily x\n@hourly y', job)).toBe('#Ansible: a\n@daily x\n#@daily x\n@hourly y\n');
  });

  test("a command comes through Debian's cron as it was typed", () => {
    const texts = fc.array(fc.constantFrom('\\', '%', 'a', ' '), { maxLength: 9 }).map((some) => `'${some.join('')}'`);
    const asCronReads = (line) =>
      line.replace(/\\(.)|%.*/g, (all, next) => (!next ? '' : '\\%'.includes(next) ? next : all));
    fc.assert(
      fc.property(texts, (typed) => asCronReads(escapeCommand(typed, 'debian')) === typed),
      SEEDED,
    );
    expect(escapeCommand(String.raw`date +\%F 'a\n' \\`, 'vixie')).toBe(String.raw`date +\%F 'a\n' \\`);
  });

  test('a time field is checked against its range', () => {
    expect(SCHEDULE.minute.parse(['*/5', 7, '10-20/2', '~'])).toEqual({ value: '*/5,7,10-20/2,~' });
    for (const bad of [60, '1 2', '*/0', 'mon', '', []]) expect(SCHEDULE.minute.parse(bad)).toHaveProperty('problem');
  });
});

describe('hosts', () => {
  const entry = { ip: '10.0.0.1', hostnames: ['a', 'b'], present: true, append: false, exclusive: false };

  test('keeps comments, and knows an IPv6 address however it is written', () => {
    expect(setHostnames('10.0.0.1 old # why\n10.0.0.11 c\n', entry)).toBe('10.0.0.1\ta b # why\n10.0.0.11 c\n');
    expect(setHostnames('0:0::1   a b\n', { ...entry, ip: '::1' })).toBe('0:0::1   a b\n');
    expect(setHostnames('::1 a\n10.0.0.2 A c\n', { ...entry, exclusive: true })).toBe(
      '::1 a\n10.0.0.2\tc\n10.0.0.1\ta b\n',
    );
  });

  test('settles', () => {
    const files = textOf('10.0.0.1 a', '10.0.0.1 c b', '10.0.0.1', '10.0.0.2 a', '# 10.0.0.1 a', '');
    const options = fc.record({ present: fc.boolean(), append: fc.boolean(), exclusive: fc.boolean() });
    fc.assert(
      fc.property(files, options, (text, more) => {
        const after = setHostnames(text, { ...entry, ...more });
        expect(setHostnames(after, { ...entry, ...more })).toBe(after);
        expect(/^10\.0\.0\.1\s.*\bb\b/m.test(after)).toBe(more.present);
      }),
      SEEDED,
    );
  });
});

describe('authorized_keys', () => {
  const keyOf = (fill) =>
    Buffer.concat([Buffer.from('\0\0\0\x0bssh-ed25519\0\0\0\x20'), Buffer.alloc(32, fill)]).toString('base64');
  const [one, two] = [1, 2].map((fill) => `ssh-ed25519 ${keyOf(fill)}`);

  test('finds the key behind options, and not one in a comment or of another type', () => {
    expect(keyIn(`command="echo \\" ${two} ",no-pty ${one} ${two}`)).toBe(keyOf(1));
    for (const line of [`# ${one}`, `#${one}`, one.replace('ed25519', 'rsa'), one.slice(0, -4)])
      expect(keyIn(line)).toBeUndefined();
  });

  test('replaces the lines of a key, and keeps the rest', () => {
    const text = `# ours\n${one} old\n${two}`;
    const wanted = [`from="a" ${one}`, `from="b" ${one}`];
    expect(ensureKeys(text, wanted, false)).toBe(`# ours\n${two}\n${wanted.join('\n')}\n`);
    expect(ensureKeys(text, [two], true)).toBe(`# ours\n${two}`);
    expect(removeKeys(text, [one])).toBe(`# ours\n${two}`);
  });
});

test('known_hosts tells names, ports and patterns apart', () => {
  const [key, other] = ['1', '2'].map((body) => `t ${btoa(`\0\0\0\x01t${body}`)}`);
  const names = ['git.example.com.au', '[git.example.com]:2222', '@revoked a', '@cert-authority *.corp,!old.corp'];
  const text = `${names.map((name) => `${name} ${key}\n`).join('')}git.example.com t damaged\n`;
  const known = [knownHostsName('GIT.example.com', 2222), 'git.example.com', 'a', 'new.corp', 'old.corp'].map((name) =>
    isKnown(text, name),
  );
  expect(known).toEqual([true, false, false, true, false]);
  expect(setKeys(text, 'a', [other])).toBe(`${text}a ${other}\n`);
  expect(setKeys(`b,A ${key}\n${hashedName('a')} ${key}\n`, 'a', [other])).toBe(`b ${key}\na ${other}\n`);
});

test('locale.gen is edited at the entry, not at an example or a longer name', () => {
  const text = '#  en_GB.UTF-8 UTF-8\n# en_GB ISO-8859-1\n#en_GB.UTF-8 UTF-8\n';
  expect(definitionIn(text, 'en_GB')).toBe('en_GB ISO-8859-1');
  const enabled = enableLocale(text, 'en_GB.utf8', definitionIn(text, 'en_GB.utf8'));
  expect(enabled).toBe('#  en_GB.UTF-8 UTF-8\n# en_GB ISO-8859-1\nen_GB.UTF-8 UTF-8\n');
  expect(disableLocale(enabled, 'en_GB')).toBe(enabled);
});

test('mount options are compared as the kernel spells them', () => {
  const wanted = ['defaults', '_netdev', 'x-systemd.automount', 'exec', 'size=1G', 'mode=0755', 'nosuid', 'rw', 'intr'];
  expect(compareOptions(wanted, ['ro', 'size=1048576k', 'mode=755'])).toEqual({
    unmet: ['nosuid', 'rw'],
    unlisted: ['intr'],
  });
  expect(compareOptions(['noexec', 'rw', 'exec', 'ro'], ['ro'])).toEqual({ unmet: [], unlisted: [] });
});

test("the commands for BusyBox's and FreeBSD's account programs", () => {
  const fields = { groups: ['wheel'], comment: 'A B', home: '/srv/a', unique: true, system: true, createHome: false };
  const words = (command) => command.script.replaceAll("'", '');
  expect(words(toolsFor('adduser').addUser('a', fields))).toBe(
    'addgroup -S a && adduser -D -g A B -h /srv/a -S -H -G a a && addgroup a wheel',
  );
  expect(() => toolsFor('adduser').changeUser('a', fields)).toThrow('Install the shadow package');
  expect(words(toolsFor('pw').addUser('a', fields)).trim()).toBe('pw useradd -n a -G wheel -c A B -d /srv/a');
  for (const tool of ['useradd', 'pw', 'adduser']) {
    const { script, options } = toolsFor(tool).setPassword('a', '$6$hash');
    expect([script.includes('hash'), options.input.includes('$6$hash\n')]).toEqual([false, true]);
  }
});
