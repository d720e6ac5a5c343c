import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from '@fig-deploy/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { scratch } from '../../../e2e/support/scratch.ts';
import { readIni } from '../src/ansible/ini.ts';
import { readStructured } from '../src/ansible/structured.ts';
import { Tree } from '../src/ansible/tree.ts';
import { FileError } from '../src/file-error.ts';
import { parseJson } from '../src/formats/json.ts';
import { pythonLiteral } from '../src/formats/python-literal.ts';
import { splitWords } from '../src/formats/shlex.ts';
import { parseYaml } from '../src/formats/yaml.ts';
import { expandRanges } from '../src/host-pattern.ts';
import { dataOf, groupsOf, load } from './load.ts';

const SAVED = {
  'a BOM': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE without a BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
  'blank lines and stray spaces': (text) => `\n \n${text.replaceAll('\n', ' \t\n\n')}`,
};
const CLEAN = {
  'a.ini': '[web]\nw1 town=Köln\n[web:vars]\nport=80\n',
  'b.yml': 'db:\n  hosts:\n    d1: {town: Köln}\n',
  'c.json': '{"cache":\n["c1"]}\n',
  'd.txt': 'plain1\nplain2\n',
  'group_vars/db.yml': 'on: yes\nname: é\n',
  'group_data/all.json': '{"x":\n"é"}\n',
  'host_data/c1.yaml': 'list:\n  - 1\n',
};

test.each(Object.keys(SAVED))('every kind of file reads the same with %s', async (way) => {
  const read = async (save) => {
    const files = Object.fromEntries(Object.entries(CLEAN).map(([name, text]) => [name, save(text)]));
    const inventory = await load(files, 'a.ini,b.yml,c.json,d.txt');
    return { groups: groupsOf(inventory), data: dataOf(inventory) };
  };
  const clean = await read(String);
  expect(clean.data.d1).toEqual({ town: 'Köln', on: true, name: 'é', x: 'é' });
  expect(await read(SAVED[way])).toEqual(clean);
});

test.each([
  ['h.ini', Buffer.from('a\nb x=\xe9', 'latin1'), 'h.ini:2: this is not valid UTF-8'],
  ['h.ini', Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), 'h.ini:1: a NUL byte'],
  ['h.ini', 'a\n[web:var]', 'h.ini:2: a section is'],
  ['h.ini', '[web\na', 'h.ini:1: a section is'],
  ['h.ini', 'a b', 'h.ini:1: word 2 is not key=value'],
  ['h.ini', 'a,b', 'h.ini:1: "a,b" is not a host name'],
  ['h.ini', 'a\u200b', 'h.ini:1: "a<invisible>" is not a host name'],
  ['h.ini', '[web]\nansible_password=hunter2', 'h.ini:2: "ansible_password=..." is not'],
  ['h.ini', 'a x="open', 'h.ini:1: a quote is not closed'],
  ['h.ini', '[web]\na\n[wbe:vars]\nx=1', 'h.ini:3: there is no group "wbe". Did you mean "web"?'],
  ['h.ini', '[a:children]\nb\n[b:children]\na', /h.ini:[24]: the group "[ab]" contains itself/],
  ['h.ini', '[a:children]\nall', /h.ini:2: the group "all" cannot/],
  ['h.ini', 'web[1-3]x', 'h.ini:1: web[1-3]x: a range is written'],
  ['h.ini', 'web[3:1]', 'must count upwards'],
  ['h.ini', 'web[01:100]', 'the same length'],
  ['h.yml', 'a:\n\thosts: x', 'h.yml:2: this is not valid YAML: Tabs'],
  ['h.yml', 'a:\n  vars:\n    x: {{ y }}', 'h.yml:3: a key cannot be a list or a mapping. Quote'],
  ['h.yml', 'a:\n  vars:\n    x: !!python/name:os.system ""', 'h.yml:3: this tag is not supported'],
  ['h.yml', 'a: &a\n  children: {b: *a}', 'h.yml:2: this alias has no complete anchor'],
  ['h.yml', 'a:\n  hosts:\n    w: x=1', 'h.yml:3: the variables of w must be a mapping'],
  ['h.yml', 'a:\n  vars:\n    x: 80\u00a0', 'h.yml:3: there is a no-break'],
  ['h.yml', 'a:\n  vars:\n    x:\u00a01\n    y: 2', 'h.yml:3: there is a no-break'],
  ['h.yml', 'a:\n---\nb:', 'h.yml:2: a second YAML document'],
  ['h.yml', '- hosts: all\n  tasks: []', 'looks like a playbook'],
  ['h.yml', 'plugin: amazon.aws.aws_ec2', "h.yml:1: Ansible's inventory plugins"],
  ['h.json', '{\n"a": ["x",\n]\n}', `h.json:3: this is not valid JSON: Unexpected token ']'.`],
  ['h.json', '{\n"a": []\n"b": []}', 'h.json:3: this is not valid JSON'],
  ['h.py', 'web = ["a"]', 'Python inventories cannot be read'],
  ['h.sh', '#!/bin/sh\necho', 'make it executable'],
  ['inv/run', '#!/bin/sh\necho', 'a script is run only when it is named itself'],
])('%s: %j is refused', (name, text, message) =>
  expect(load({ [name]: text }, name.split('/')[0])).rejects.toThrow(message),
);

test('what Ansible warns about is reported', async () => {
  const warnings = [];
  await load({ 'h.yml': 'a:\n  hosts: x\n  var: {}\n  hosts: y' }, 'h.yml', { warn: (text) => warnings.push(text) });
  expect(warnings).toEqual([
    'h.yml:4: this key replaces the same one on line 2.',
    'h.yml:3: "var" in the group a is ignored. Did you mean "vars"?',
  ]);
});

test('long integers keep their digits, and odd names stay plain data', async () => {
  const id = '123456789012345678901';
  const inventory = await load({
    'h.ini': `[constructor]\n__proto__ a=${id} __proto__=1`,
    'group_vars/all.yml': `b: ${id}`,
    'group_data/all.json': `{"c": ${id}, "d": "x${id}"}`,
  });
  expect(Object.entries(inventory.getHost('__proto__').data).sort()).toEqual([
    ['__proto__', 1],
    ['a', id],
    ['b', id],
    ['c', id],
    ['d', `x${id}`],
  ]);
});

test("INI words follow Python's shlex where a shell differs", () => {
  expect(splitWords(String.raw`a="\$1" b=2#3`, { comments: true })).toEqual([String.raw`a=\$1`, 'b=2']);
});

describe('limits', () => {
  const times = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');
  test.each([
    ['one range', 'h.ini', 'w[0:99999999999]', 'the limit of 100000 hosts'],
    ['ranges together', 'h.ini', 'w[0:999]-[0:999]', 'the limit of 100000 hosts'],
    ['lines together', 'h.ini', 'a[1:60000]\nb[1:60000]', 'h.ini:2: there are more than 100000 hosts'],
    [
      'groups',
      'h.ini',
      `${times(20_000, (at) => `[g${at}:children]\ng${at + 1}`)}\n[g20000]`,
      'groups nest more than 100',
    ],
    [
      'aliases',
      'h.yml',
      `a0: &a0 x\n${times(12, (at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]`)}`,
      'aliases expand to more',
    ],
    [
      'depth through aliases',
      'h.yml',
      `a0: &a0 x\n${times(200, (at) => `a${at + 1}: &a${at + 1} [*a${at}]`)}`,
      'nest more than 100',
    ],
    ['YAML depth', 'h.yml', `a: ${'['.repeat(1_000_000)}`, 'nest more than 100'],
    ['JSON depth', 'h.json', '['.repeat(100_000) + ']'.repeat(100_000), 'nest more than 100'],
    ['YAML size', 'h.yml', '#'.repeat(9 * 2 ** 20), 'the limit of 8 MiB'],
  ])('%s', (_, name, text, message) => expect(load({ [name]: text })).rejects.toThrow(message));

  test('file size, and a loop of links', async () => {
    const dir = scratch({ big: '', 'inv/hosts': 'a' });
    truncateSync(join(dir, 'big'), 2 ** 27);
    symlinkSync('.', join(dir, 'inv/again'));
    await expect(load(dir, 'big')).rejects.toThrow('the limit of 64 MiB');
    await expect(load(dir, 'inv')).rejects.toThrow('leads back');
  });
});

describe('properties', () => {
  const check = (...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns: 300 });
  const options = { ansible: true, warn: () => {} };
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, false),
      fc.integer(),
      fc.string(),
      fc.array(tie('value')),
      fc.dictionary(fc.stringMatching(/^\w{1,4}$/), tie('value'), { noNullPrototype: true }),
    ),
  }));
  const python = (item) => {
    if (Array.isArray(item)) return `[${item.map(python).join(', ')}]`;
    if (item && typeof item === 'object')
      return `{${Object.entries(item).map(([key, each]) => `'${key}': ${python(each)}`)}}`;
    return typeof item === 'string'
      ? JSON.stringify(item)
      : ({ null: 'None', true: 'True', false: 'False' }[item] ?? String(item));
  };

  test('values survive each format', () =>
    check(value, (given) => {
      expect(pythonLiteral(python(given))).toEqual(given);
      expect(parseJson(JSON.stringify(given), 'f')).toEqual(given);
      expect(parseYaml(stringify(given, { version: '1.1' }), 'f', options)).toEqual(given);
    }));

  test('quoted words come back as they were', () =>
    check(fc.array(fc.string()), (words) => {
      expect(splitWords(words.map(quote).join(' '), { comments: true })).toEqual(words);
    }));

  test('a range gives each number once, in order, at one width', () =>
    check(fc.nat(99), fc.nat(200), fc.integer({ min: 1, max: 9 }), (first, span, step) => {
      const name = (number) => String(number).padStart(3, '0');
      const expected = [];
      for (let at = first; at <= first + span; at += step) expected.push(`w${name(at)}.x`);
      expect(expandRanges(`w[${name(first)}:${name(first + span)}:${step}].x`, { file: 'f' })).toEqual(expected);
    }));

  test('any text is either read or refused with its file', () => {
    const pieces = [...`\n\n\n []{}:,='"#\\-&*!|01`, 'a', ': ', '  ', 'hosts', ':vars]', ':children]', '<<', '!vault '];
    const readers = [
      (tree, text) => readIni(tree, text, 'f'),
      (tree, text) => readStructured(tree, parseYaml(text, 'f', options), 'f', options.warn),
      (tree, text) => readStructured(tree, parseJson(text, 'f'), 'f', options.warn),
    ];
    check(fc.array(fc.constantFrom(...pieces), { size: 'medium' }), (parts) => {
      for (const read of readers) {
        try {
          const tree = new Tree();
          read(tree, parts.join(''));
          expect(tree.flatten()[0].name).toBe('all');
        } catch (error) {
          expect(error).toBeInstanceOf(FileError);
          expect(error.message).toMatch(/^f(:\d+)?: /);
        }
      }
    });
  });
});
