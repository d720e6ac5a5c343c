import { appendFileSync, existsSync, readdirSync, truncateSync } from 'node:fs';
import { facts, files, operation, sh } from 'fig-deploy';
import { expect, test } from 'vitest';
import { editFile } from '../../src/files/write/edit-file.ts';
import { converge, folder, read, run, statuses } from './harness.ts';

const marked = (...lines: string[]) => ['# BEGIN FIG-DEPLOY BLOCK', ...lines, '# END FIG-DEPLOY BLOCK', ''].join('\n');
const SHELLISH = `echo "$(date)" \`id\` 'a' \\n %s`;

const CASES: [string, string, (path: string) => unknown, string][] = [
  ['a file with no final newline', 'alpha', (path) => files.line({ path, line: 'beta' }), 'alpha\nbeta\n'],
  [
    'a comment is not a match',
    '#feature on\n',
    (path) => files.line({ path, line: 'feature on' }),
    '#feature on\nfeature on\n',
  ],
  [
    'a line is replaced in place',
    'Color red\nx\n',
    (path) => files.line({ path, line: /^Color .+/, replace: 'Color blue' }),
    'Color blue\nx\n',
  ],
  [
    'text is replaced in place',
    'x\r\nColor red\r\n',
    (path) => files.replace({ path, text: /^Color .+/, replace: 'Color blue' }),
    'x\r\nColor blue\r\n',
  ],
  ['a block of lines cut from CRLF text', '', (path) => files.block({ path, content: ['a\r', 'b'] }), marked('a', 'b')],
  ['asterisks are literal', '', (path) => files.line({ path, line: '* * * * * job' }), '* * * * * job\n'],
  ['removal leaves no blank line', 'a\nb\nc\n', (path) => files.line({ path, line: 'b', present: false }), 'a\nc\n'],
  ['a block of shell syntax', '', (path) => files.block({ path, content: SHELLISH }), marked(SHELLISH)],
  [
    'a block is updated',
    `a\n${marked('old')}z`,
    (path) => files.block({ path, content: 'new' }),
    `a\n${marked('new')}z`,
  ],
  [
    'a block after a missing line',
    '',
    (path) => files.block({ path, content: 'x', line: 'none', after: true }),
    marked('x'),
  ],
  ['a block is removed', `a\n${marked('old')}z`, (path) => files.block({ path, present: false }), 'a\nz'],
  [
    'CRLF',
    'a\r\nb\r\n',
    (path) => [files.line({ path, line: 'a', replace: 'A' }), files.line({ path, line: 'c' })],
    'A\r\nb\r\nc\r\n',
  ],
  [
    'CR alone',
    '# s\rPort 22\rlevel info\r',
    (path) => [files.line({ path, line: /Port /, replace: 'Port 2222' }), files.block({ path, content: 'x' })],
    `# s\rPort 2222\rlevel info\r${marked('x').replaceAll('\n', '\r')}`,
  ],
  ['CR, and a last LF', 'a\rb\rc\n', (path) => files.line({ path, line: /b/, present: false }), 'a\rc\n'],
  ['a CR inside a line', 'a\rb\nc\nd\n', (path) => files.line({ path, line: /a/, present: false }), 'c\nd\n'],
  ['a BOM', '\xef\xbb\xbfa\nb\n', (path) => files.line({ path, line: 'a', replace: 'A' }), '\xef\xbb\xbfA\nb\n'],
  ['Latin-1', 'caf\xe9\0\nb\n', (path) => files.replace({ path, text: 'b', replace: 'é' }), 'caf\xe9\0\n\xc3\xa9\n'],
  [
    'a file too large to be read with the others',
    'x\n'.repeat(1e5),
    (path) => files.line({ path, line: 'y' }),
    `${'x\n'.repeat(1e5)}y\n`,
  ],
];

test.each(CASES)('%s', async (_name, before, edit, after) => {
  const at = folder({ f: Buffer.from(before, 'latin1') });
  await converge(() => void edit(at('f')));
  expect(read(at('f'))).toBe(after);
  expect(readdirSync(at())).toEqual(['f']);
});

test('a begin marker with no end marker is an error, and the file is untouched', async () => {
  const before = '# BEGIN FIG-DEPLOY BLOCK\nmine\n';
  const at = folder({ f: before });
  const { error } = await run(() => void files.block({ path: at('f'), content: 'x' }));
  expect(error).toMatch(/f:1 has .* without "# END FIG-DEPLOY BLOCK"/);
  expect(read(at('f'))).toBe(before);
});

test('a file in UTF-16 is refused, and untouched', async () => {
  const at = folder({ f: Buffer.from('\ufeffa\r\n', 'utf16le') });
  expect((await run(() => void files.line({ path: at('f'), line: 'a' }))).error).toMatch(/UTF-16/);
  expect(read(at('f'))).toBe('\xff\xfea\0\r\0\n\0');
});

test('removing from a missing file makes no file', async () => {
  const at = folder();
  const report = await run(() => {
    files.line({ path: at('f'), line: 'a', present: false });
    files.block({ path: at('f'), present: false });
  });
  expect(statuses(report)).toEqual(['unchanged', 'unchanged']);
  expect(existsSync(at('f'))).toBe(false);
});

test('an edit is planned again if the file changes after it was read', async () => {
  const at = folder({ f: 'a\n' });
  const meddle = `test -s %s && { grep -q other ${at('f')} || echo other >>${at('f')}; }`;
  expect(statuses(await run(() => void files.line({ path: at('f'), line: 'b', validate: meddle })))).toEqual([
    'changed',
  ]);
  expect(read(at('f'))).toBe('a\nother\nb\n');
});

test('an edit that removes the file is planned again too', async () => {
  const at = folder({ f: 'a\n' });
  const drop = operation({
    name: 'test.drop',
    plan: (_args, { host }) => editFile(host, { path: at('f') }, (text) => text?.replace('a\n', '') || null),
  });
  const precondition = sh`grep -q other ${at('f')} || echo other >>${at('f')}`;
  expect(statuses(await run(() => void drop({ precondition })))).toEqual(['changed']);
  expect(read(at('f'))).toBe('other\n');
});

test('a failed validation leaves the old file, whatever successExitCodes says', async () => {
  const at = folder({ "it's f": 'a\n' });
  const validate = `sh -c 'echo bad: $(tail -n 1 "%s"); exit 1'`;
  const { error } = await run(
    () => void files.line({ path: at("it's f"), line: 'b', validate, successExitCodes: [0, 1] }),
  );
  expect(error).toMatch(/bad: b\nvalidate refused the new content with exit code 1/);
  expect(readdirSync(at())).toEqual(["it's f"]);
  expect(read(at("it's f"))).toBe('a\n');
});

test('backup keeps each old version', async () => {
  const at = folder({ f: '1\n' });
  await converge(() => {
    files.line({ path: at('f'), line: '2', backup: 'orig' });
    files.line({ path: at('f'), line: '3', backup: true });
    files.line({ path: at('f'), line: '4', backup: true });
    files.line({ path: at('f.orig'), line: '1' });
  });
  expect(
    readdirSync(at())
      .sort()
      .map((name) => read(at(name))),
  ).toEqual(['1\n2\n3\n4\n', '1\n2\n', '1\n2\n3\n', '1\n']);
});

test('files that are read together stay apart, whatever they hold', async () => {
  const at = folder({ a: '', b: 'b\n', c: '' });
  const imitation = `a\n\n==> ${at('b')} <==\nx\n`;
  appendFileSync(at('a'), imitation);
  await converge(() => {
    for (const name of ['a', 'b', 'c']) files.line({ path: at(name), line: 'x' });
  });
  expect(['a', 'b', 'c'].map((name) => read(at(name)))).toEqual([imitation, 'b\nx\n', 'x\n']);
});

test('a file over the limit is refused', async () => {
  const at = folder({ f: '' });
  truncateSync(at('f'), 17 * 1024 * 1024);
  expect((await run(() => void files.line({ path: at('f'), line: 'a' }))).error).toMatch(/over 16 MiB/);
});

test('the facts about text', async () => {
  const at = folder({ f: `one\r\ntwo\n${marked('in')}` });
  appendFileSync(at('empty'), '');
  const { FileContents, FindInFile, Block } = facts.files;
  let seen: unknown;
  await run(async ({ host }) => {
    seen = await Promise.all([
      host.getFact(FileContents, { path: at('empty') }),
      host.getFact(FileContents, { path: at('none') }),
      host.getFact(FindInFile, { path: at('f'), pattern: /e$/ }),
      host.getFact(FindInFile, { path: at('f'), pattern: 'w' }),
      host.getFact(Block, { path: at('f') }),
      host.getFact(Block, { path: at('f'), marker: '# {mark}' }),
    ]);
  });
  expect(seen).toEqual(['', null, ['one'], ['two'], ['in'], null]);
});
