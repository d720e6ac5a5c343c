import { execFileSync } from 'node:child_process';
import { quote } from '@fig-deploy/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { portableCommandLine } from '../src/portable-quote.ts';
import { installedShells } from './shells.ts';

const special = fc.constantFrom(...` \t\n'"\\$\`!*?[]{}()<>|&;#~=%^,-`, '\x01', '\x7f', '$(id)', 'if', 'done');
const word = fc
  .array(fc.oneof(special, fc.string({ unit: 'binary', maxLength: 3 })))
  .map((pieces) => pieces.join('').replaceAll('\0', ''));
const words = fc.sample(word, { seed: 1, numRuns: 1000 });

describe.each(installedShells())('$name', ({ path }) => {
  const printed = (line) => execFileSync(path, { argv0: 'sh', input: `printf '%s\\0' ${line}`, encoding: 'utf8' });

  test('reads what quote() gives as exactly that word', () => {
    expect(printed(words.map(quote).join(' ')).split('\0')).toEqual([...words, '']);
  });

  test('reads a line quoted for any login shell as exactly those words', () => {
    const oneLine = words.map((text) => text.replaceAll('\n', ''));
    expect(printed(portableCommandLine(oneLine)).split('\0')).toEqual([...oneLine, '']);
  });
});
