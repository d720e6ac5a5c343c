import { expect, test, vi } from 'vitest';
import { Templates } from '../src/index.ts';
import { attempt, render } from './support/case.ts';

test('a line that ends with an inline if block keeps its line break', () => {
  expect(render({ template: 'a{% if true %} b{% endif %}\nc{% if false %} d{% endif %}\ne\n' })).toBe('a b\nc\ne\n');
});

test('nothing is escaped, and text and values keep every character', () => {
  const text = '\ufeff<é>&"\'\\ \0\u2028😀$&';
  expect(render({ template: `${text}{{ value }}`, context: { value: `${text}\r\n` } })).toBe(`${text}${text}\r\n`);
});

test("newlineSequence 'keep' leaves each line ending as it is", () => {
  const template = 'a\r\n  {% if true %}\r\nb\nc\r{% endif %}\r\n';
  expect(render({ template, options: { newlineSequence: 'keep' } })).toBe('a\r\n  \r\nb\nc\r\r\n');
  expect(render({ template, options: { newlineSequence: 'keep', trimBlocks: true, lstripBlocks: true } })).toBe(
    'a\r\nb\nc\r',
  );
});

test('a template is looked up beside the one that names it, then along the search path', () => {
  const files: Record<string, string> = {
    '/t/site/main':
      '{% extends "main" %}{% block b %}{% include "a" %} {% include "sub/b" %} {% include "/x/c" %}{% endblock %}',
    '/t/site/a': 'beside',
    '/one/a': 'wrong',
    '/one/sub/b': 'first {% include "a" %} {% include "../../two/sub/b" %}',
    '/one/sub/a': 'nested',
    '/two/sub/b': 'second',
    '/two/main': '[{% block b %}{% endblock %}]',
    '/x/c': 'absolute',
  };
  const templates = new Templates((path) => files[path]);
  expect(templates.renderString(files['/t/site/main'], '/t/site/main', {}, { searchPath: ['/one', '/two'] })).toBe(
    '[beside first nested second absolute]',
  );
  expect(templates.renderString('{% include "b" %}', 'name', {}, { searchPath: ['/two/sub'] })).toBe('second');
});

test('an included template is read once for each syntax, whatever the data and filters', () => {
  const source = '{% include "b" %}\n';
  const read = vi.fn(() => '{{ n|f }}');
  const templates = new Templates(read);
  expect(templates.renderString(source, 'a', { n: 1 }, { filters: { f: (n) => n + 1 } })).toBe('2\n');
  expect(templates.renderString(source, 'a', { n: 5 }, { filters: { f: (n) => n * 2 }, trimBlocks: false })).toBe(
    '10\n',
  );
  expect(read).toHaveBeenCalledTimes(1);
  expect(templates.renderString(source, 'a', { n: 5 }, { filters: { f: String }, trimBlocks: true })).toBe('5');
  expect(read).toHaveBeenCalledTimes(2);
});

test('one render leaves nothing behind for the next', () => {
  const templates = new Templates(() => '{% set seen = [] %}');
  const source = '{% import "lib" as lib %}{% do lib.seen.append(1) %}{{ lib.seen }}{{ x is defined }}{% set x = 1 %}';
  expect([1, 2].map(() => templates.renderString(source, 'main', {}))).toEqual(['[1]False', '[1]False']);
  expect(templates.renderString('other', 'main', {})).toBe('other');
});

test('custom filters and tests get plain values, and replace built-in ones', () => {
  const show = vi.fn(() => ({ list: [true] }));
  const options = { filters: { show, upper: () => 'mine' }, tests: { big: (n: number, limit = 1) => n > limit } };
  const template = `{{ {'a': (1, 2.0)}|show(none, {1: '<'|safe}, range(2), k=1) }} {{ 'a'|upper }} {{ 2 is big }} {{ [1, 5]|select('big', 3)|map('upper')|list }}`;
  expect(render({ template, options })).toBe("{'list': [True]} mine True ['mine']");
  expect(show).toHaveBeenCalledWith({ a: [1, 2] }, null, new Map([[1, '<']]), [0, 1], { k: 1 });
});

test("a custom filter's error names the filter and the line", () => {
  const filters = {
    odd: () => {
      throw new Error('no luck');
    },
  };
  expect(attempt({ template: '\n{{ 1|odd }}', options: { filters } })).toMatchObject({
    message: 'The filter "odd" failed: no luck',
    location: { file: 'main.j2', line: 2 },
  });
});

test("Ansible's filters also answer to their full names", () => {
  expect(render({ template: '{{ "/a/b"|ansible.builtin.basename }}' })).toBe('b');
});
