import { decodeText, encodeText } from '@fig-deploy/facts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { setBlock } from '../../src/files/text/block.ts';
import { ensureLine, removeLine } from '../../src/files/text/line.ts';
import { replaceText } from '../../src/files/text/replace.ts';

const MARKERS = { begin: '# BEGIN', end: '# END' };
const block = (text: string, content: string[] | null, placement = {}) =>
  setBlock(text, content, MARKERS, placement, 'f');

describe('lines', () => {
  test.each([
    ['', 'a', 'a', 'a\n'],
    ['a', 'a', 'a', 'a'],
    ['a', '', '', 'a\n\n'],
    ['k=1\nx\nk=2', /^k=/g, 'k=3', 'k=3\nx\nk=3'],
    ['new\n', /^old$/, 'new', 'new\n'],
    ['k=1\n', /^k=(.)/, 'k=$1$&', 'k=$1$&\n'],
    ['\ufeffk=1\r\n', /^k=1$/, 'k=2', '\ufeffk=2\r\n'],
    ['a\r\nb\nc\r\n', 'd', 'd', 'a\r\nb\nc\r\nd\r\n'],
  ])('in %j, %s becomes %j', (text, line, wanted, result) => {
    expect(ensureLine(text, line, wanted)).toBe(result);
  });

  test('removing the first line keeps the BOM', () => {
    expect(removeLine('\ufeffa\nb', 'a')).toBe('\ufeffb');
  });
});

describe('blocks', () => {
  test('go before or after the first matching line, or at the top', () => {
    expect(block('a\nb\nb\n', ['x'], { line: 'b', before: true })).toBe('a\n# BEGIN\nx\n# END\nb\nb\n');
    expect(block('a\nb', ['x'], { line: /b/ })).toBe('a\nb\n# BEGIN\nx\n# END\n');
    expect(block('\ufeffa\r\n', ['x'], { before: true })).toBe('\ufeff# BEGIN\r\nx\r\n# END\r\na\r\n');
  });

  test('keep indented markers as they are', () => {
    expect(block('  # BEGIN\nold\n  # END', ['a', 'b'])).toBe('  # BEGIN\na\nb\n  # END');
  });

  test.each([
    ['# END\n', /f:1 has "# END" without "# BEGIN"/],
    ['# BEGIN\n# BEGIN\n# END\n', /f:1 has "# BEGIN" without "# END"/],
    ['# BEGIN\n# END\n# BEGIN\n# END\n', /f:3 starts a second block/],
  ])('refuse %j', (text, error) => {
    expect(() => block(text, ['x'])).toThrow(error);
  });
});

describe('replacing', () => {
  test.each([
    ['a.b axb', 'a.b', '$&', '$& axb'],
    ['ro ro,noexec', 'ro', 'ro,noexec', 'ro,noexec ro,noexec'],
    ['a\r\n  Port 1\r\nb\r\n', /^\s*Port .*/, 'Port 2', 'a\r\nPort 2\r\nb\r\n'],
    ['a\r\nPort 1\nb\r\n', /^\s*Port [^\r\n]*/, 'Port 2', 'a\r\nPort 2\nb\r\n'],
    ['a \r\nb\r\n', /^a\s*$/, 'A$', 'A$\r\nb\r\n'],
    ['a\r\n\r\nb\nc\r\n', /^$\n/, '', 'a\r\nb\nc\r\n'],
    ['a\r\nb\r\nc\r\n', 'a\nb', 'x\ny\nz', 'x\r\ny\r\nz\r\nc\r\n'],
    ['a\nb\r\nc\r\n', /a\nb/, '$&', 'a\nb\r\nc\r\n'],
    ['a\r\nb\r\n', /\r$/, '', 'a\nb\n'],
    ['a\r\nb\r\n', '\r\n', '\n', 'a\nb\n'],
    ['\ufeffA=1\r\nA=2\r\n', /^(A)=\d$/, '$1=0', '\ufeffA=0\r\nA=0\r\n'],
  ])('in %j, %s by %j', (whole, text, replacement, result) => {
    expect(replaceText(whole, text, replacement)).toBe(result);
  });
});

describe('for any bytes', () => {
  const piece = fc.oneof(
    fc.constantFrom('\n', '\r\n', '\r', 'a', 'k=1', '\ufeff', 'é', '\u{1f4a9}').map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 3 }),
  );
  const bytes = fc.array(piece, { maxLength: 12 }).map((pieces) => Buffer.concat(pieces));
  const holds = (check: (bytes: Buffer, text: string) => void) =>
    fc.assert(
      fc.property(bytes, (given) => void check(given, decodeText(given))),
      { seed: 3, numRuns: 400 },
    );

  test('decoding loses nothing', () => holds((given, text) => expect(encodeText(text)).toEqual(given)));

  test('a replacement that is undone gives back every byte', () =>
    holds((_, text) => expect(replaceText(replaceText(text, /k=(1)/, 'key=$1'), 'key=1', 'k=1')).toBe(text)));

  test('a new line or block follows the old bytes, and a second edit changes nothing', () =>
    holds((given, text) => {
      for (const edit of [(old: string) => ensureLine(old, 'new', 'new'), (old: string) => block(old, ['x', ''])]) {
        expect(encodeText(edit(text)).subarray(0, given.length)).toEqual(given);
        expect(edit(edit(text))).toBe(edit(text));
      }
    }));

  test('removing what was added gives back a text that ended its last line', () =>
    holds((_, text) => {
      const ended = `${text}\n`;
      expect(removeLine(ensureLine(ended, 'new', 'new'), 'new')).toBe(ended);
      expect(block(block(ended, ['x'], { line: 'a', before: true }), null)).toBe(ended);
    }));
});
