import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readData } from '../src/arguments/assignments.ts';
import { FLAGS } from '../src/arguments/flags.ts';
import { readFlags, refuseOtherFlags, splitCommandLine } from '../src/arguments/parse.ts';
import { COMMANDS } from '../src/commands/table.ts';

function parse(...argv: string[]) {
  const line = splitCommandLine(argv, FLAGS);
  refuseOtherFlags(line, FLAGS, 'this');
  return { ...readFlags(line, FLAGS), words: line.words, tail: line.tail };
}

test('keeps words and values as they were typed', () => {
  expect(parse('1.10', '--user', '007', '--only="a"', '--only', '0x10', 'true', '--', '1.10', '--dry')).toMatchObject({
    words: ['1.10', 'true'],
    user: '007',
    only: ['"a"', '0x10'],
    tail: ['1.10', '--dry'],
    dry: false,
  });
});

test('a switch takes no word after it, and is never turned off', () => {
  expect(parse('--dry', 'false', '--dry', '-yvv', '-v', '--no-wait', 'x')).toMatchObject({
    dry: true,
    yes: true,
    verbose: 3,
    'no-wait': true,
    words: ['false', 'x'],
  });
});

test.each([
  ['--dry=yes', 'takes no value'],
  ['--dry=1', 'takes no value'],
  ['--dry=', 'takes no value'],
  ['-y=1', 'takes no value'],
  ['--no-dry', 'Unknown option --no-dry'],
  ['--dry.run', 'Unknown option'],
  ['--sudoUser x', 'Did you mean "--sudo-user"?'],
  ['-dry', 'Unknown option -d'],
  ['--limit', 'needs a value'],
  ['--limit --dry', 'needs a value'],
  ['--limit=', 'must have a value'],
  ['--port 22 --port 23', 'only once'],
  ['--port 1e3', 'must be a number'],
  ['--parallel 0', 'must be 1 or more'],
  ['--fail-percent 101', 'from 0 to 100'],
  ['--shard 1', 'such as 2/5'],
  ['--data key', 'must be key=value'],
])('refuses %s', (line, message) => {
  expect(() => parse(...line.split(' '))).toThrow(message);
});

test('--data reads JSON, but not a number that would lose its spelling', () => {
  expect(readData(['a=1.10', 'b=0644', 'c=2', 'd=true', 'e=[1]', 'f=x=y', 'g=', 'h="2"'])).toEqual({
    a: '1.10',
    b: '0644',
    c: 2,
    d: true,
    e: [1],
    f: 'x=y',
    g: '',
    h: '2',
  });
});

test('the manual names every command and option', () => {
  const manual = readFileSync(new URL('../../../docs/cli.md', import.meta.url), 'utf8');
  expect(Object.keys(FLAGS).filter((name) => !new RegExp(`\`--${name}[ \`]`).test(manual))).toEqual([]);
  const words = COMMANDS.filter(({ matches }) => !matches).map(({ name }) => name);
  expect(words.filter((word) => !new RegExp(`^fig-deploy (\\S+ )?${word} |\`${word}\``, 'm').test(manual))).toEqual([]);
});
