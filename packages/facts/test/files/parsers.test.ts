import { fnmatch } from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';
import { parseFlags } from '../../src/files/flags.ts';
import { parseChecksums } from '../../src/files/read/checksums.ts';
import { parseListing } from '../../src/files/read/listing.ts';
import { Sections } from '../../src/files/read/sections.ts';
import { explainFailures } from '../../src/files/read/stat-complaints.ts';
import { parseEntries } from '../../src/files/read/stat-records.ts';

// The samples are model-written, after each tool's manual. `|` starts a field and `#` a section.
const output = (sample: string) =>
  Buffer.from(`@0123456789a${sample.replaceAll('|', '@0123456789a:').replaceAll('#', '@0123456789a/')}`);
const entries = (sample: string) => Object.fromEntries(parseEntries(new Sections(output(sample))));

describe('stat', () => {
  test('of BSD and macOS', () => {
    const sample =
      '|bsd 45e8 0 80 96 1700000000 1700000001 3 16777220:12|root|(80)|/a b|\n|bsd a1ed 501 20 3 1 1 1 1:2|me|staff|/l|x\ny\n';
    expect(entries(sample)).toMatchObject({
      '/a b': { type: 'directory', mode: '2750', user: 'root', group: '80', gid: 80, mtime: 1700000000, links: 3 },
      '/l': { type: 'link', target: 'x\ny', uid: 501 },
    });
  });

  test.each([
    ['GNU', "/l -> it's\n", "it's"],
    ['BusyBox', "'/l' -> 'it's'\n", "it's"],
    ['old GNU', "'/l' -> 'it\\'s'\n", "it's"],
    ['uutils 0.0.30', '"/l" -> "it\'s"\n', "it's"],
    ['uutils 0.0.30', '"/l" -> "\\n\\""\n', '\\n\\"'],
    ['uutils 0.12', "'/l' -> \"it's\"\n", "it's"],
    ['uutils 0.12', "'/l' -> 'a\\'$'\\n''b'\n", 'a\\\nb'],
    ['older GNU', "`/l' -> `\\303\\251\\n.'\n", 'é\n.'],
  ])("a link's target from %s", (_tool, text, target) => {
    expect(entries(`|linux a1ff 7 7 4 1 1 1 1:2|UNKNOWN|UNKNOWN|/l|${text}`)['/l']).toMatchObject({
      target,
      user: '7',
    });
  });

  test.each(['«/l» -> «abcd»', "'/l' -> 'caf\ufffd'", "'/l'"])('a target given as %s is an error', (text) => {
    expect(String(entries(`|linux a1ff 7 7 4 1 1 1 1:2|a|a|/l|${text}\n`)['/l'])).toContain(`not known: "${text}"`);
  });

  test.each(['linux 81a4 0 0 ? 1 1 1 1:2', 'linux 81a4 0 0 1 1 1 1', 'linux 1a4 0 0 1 1 1 1 1:2'])(
    '%s is an error',
    (line) => {
      expect(() => entries(`|${line}|a|a|/f|/f\n`)).toThrow(line);
    },
  );

  test.each([
    [
      'uutils 0.12',
      `stat: ignoring invalid value of environment variable QUOTING_STYLE: 'literal'
stat: cannot statx $'/no\\nne': No such file or directory
stat: cannot statx "/it's": Permission denied\n`,
    ],
    [
      'uutils 0.0.30',
      `stat: cannot stat $'/no\\nne': No such file or directory (os error 2)
stat: cannot stat "/it's": Permission denied (os error 13)\n`,
    ],
    ['GNU', `stat: cannot statx '/no'$'\\n''ne': Not a directory\nstat: cannot statx "/it's": Permission denied\n`],
    ['BusyBox', "stat: can't stat '/no\nne': No such file or directory\nstat: can't stat '/it's': Permission denied\n"],
    ['BSD', "stat: /no\nne: stat: No such file or directory\nstat: /it's: Permission denied\n"],
  ])('the complaints of %s go to the paths that they name', (_tool, stderr) => {
    expect(["/it's", '/no\nne', '/other'].map(explainFailures(stderr))).toMatchObject([
      { message: 'Permission denied' },
      null,
      { message: expect.stringContaining('neither described it') },
    ]);
  });
});

test('checksums in the forms of GNU, BusyBox, BSD and OpenSSL', () => {
  const [a, b] = ['a'.repeat(64), 'b'.repeat(64)];
  const text = `\\${a}  ./g\\nn\\\\u\n${b}  ./busy\nbox\n${a} ./bsd\n${b} *./openssl\n${a}  ./twice\n${b}  ./twice\n`;
  expect(Object.fromEntries(parseChecksums(text))).toEqual({
    './g\nn\\u': a,
    './busy\nbox': b,
    './bsd': a,
    './openssl': b,
  });
});

test('other output in place of a checksum, a listing or flags is an error', () => {
  expect(() => parseChecksums('SHA256 (f) = 00\n')).toThrow('SHA256 (f) = 00');
  expect(() => parseListing(Buffer.from('Welcome!\n'))).toThrow('Welcome!');
  expect(() => parseListing(output('|/srv#find: odd\n#'))).toThrow('find: odd');
  expect(() => parseFlags(['letters', '/a Immutable'], '')).toThrow('/a Immutable');
});

test.each(['../up', './a/../../up', '/etc/passwd', './/x'])('a listing that holds %s is refused', (name) => {
  expect(() => parseListing(output(`|/srv#|find f644 0 0 1 1 1 1 1:2|root|root|${name}|\n#`))).toThrow(
    /the host listed/,
  );
});

test('flags of BSD and of Linux', () => {
  expect(parseFlags(['names', 'uchg,hidden'], '')).toEqual(['uchg', 'hidden']);
  expect(parseFlags(['names', '-'], '')).toEqual([]);
  expect(parseFlags(['letters', '----i---e--- /a b'], '')).toEqual(['i', 'e']);
  expect(() => parseFlags(['letters'], 'lsattr: not supported')).toThrow('not supported');
});

test.each([
  ['*.pyc', 'a/b.pyc', true],
  ['a?c', 'aéc', true],
  ['[!a-c]-x', 'b-x', false],
  ['[]x]', ']', true],
  ['a[', 'a[', true],
  ['a.b', 'axb', false],
])('the pattern %s on %s', (pattern, text, matches) => {
  expect(fnmatch(pattern)(text)).toBe(matches);
});
