import { fnmatch } from '@fig-deploy/core';
import { describe, expect, test } from 'vitest';
import { parseFlags } from '../../src/files/flags.ts';
import { parseChecksums } from '../../src/files/read/checksums.ts';
import { parseListing } from '../../src/files/read/listing.ts';
import { Sections } from '../../src/files/read/sections.ts';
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
    ['older GNU', "`/l' -> `\\303\\251\\n.'\n", 'é\n.'],
  ])("a link's target from %s", (_tool, text, target) => {
    expect(entries(`|linux a1ff 7 7 4 1 1 1 1:2|UNKNOWN|UNKNOWN|/l|${text}`)['/l']).toMatchObject({
      target,
      user: '7',
    });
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
