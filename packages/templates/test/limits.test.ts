import { beforeEach, expect, test, vi } from 'vitest';
import { Templates } from '../src/index.ts';
import { LIMITS } from '../src/limits/sizes.ts';
import { attempt, render } from './support/case.ts';

const USUAL = { ...LIMITS };
// Time has tests of its own, and must not decide the others on a slow machine.
beforeEach(() => void Object.assign(LIMITS, USUAL, { seconds: 600 }));

const grown = (start, step, use = '') =>
  `{% set n = namespace(v=${start}, w=${start}) %}{% for _ in range(99) %}{% set n.v = ${step} %}{% set n.w = ${step.replaceAll('n.v', 'n.w')} %}{% endfor %}${use}`;

function refusal(template, more = {}) {
  const error = attempt({ template, ...more });
  return typeof error === 'string' ? 'It rendered.' : error.message;
}

test('an endless loop is refused with its line and the limit', () => {
  expect(attempt({ template: '\n{% for i in range(10**10) %}{% endfor %}' })).toMatchObject({
    message: 'The loops make more than the limit of 10,000,000 passes.',
    location: { line: 2 },
  });
});

test.each([
  '{% for a in range(999) %}{% for b in range(999) %}{% endfor %}{% endfor %}',
  '{% set l = [1] %}{% for i in l %}{% do l.append(1) %}{% endfor %}',
  '{% set l = [1] %}{% for i in l if l.append(1) %}{% endfor %}',
  '{% for i in range(10**10) if true %}{{ loop.length }}{% endfor %}',
  '{% for i in range(9) recursive %}{{ loop(range(9)) if loop.depth < 30 }}{% endfor %}',
])('passes: %s', (template) => {
  LIMITS.passes = 10_000;
  expect(refusal(template)).toContain('passes');
});

test.each([
  ...['list', 'join', 'sum', 'max', 'last', 'reverse', 'flatten', 'zip([1])'].map((f) => `{{ range(10**10) | ${f} }}`),
  '{{ dict(*range(10**10)) }}',
  '{{ [0] * 10**10 }}',
  '{{ [1] | batch(10**10, 0) | list }}',
])('items, at once: %s', (template) => {
  expect(refusal(template)).toContain('10,000,000 items');
});

test.each([
  ...['sort', 'unique | list', 'select("none") | first', 'batch(10**9) | first'].map(
    (f) => `{{ range(10**10) | ${f} }}`,
  ),
  '{{ -1 in range(10**10) }}',
  '{{ [1] | slice(10**10) | list }}',
  '{{ endless | length }}',
  grown('[1]', 'n.v + n.v'),
  grown('[1]', '[n.v, n.v]', '{{ n.v | flatten }}'),
  grown("{'a': [1]}", "n.v | combine({'a': n.v.a + [1]}, list_merge='append')"),
  '{% set l = [1] %}{% for _ in range(99) %}{% do l.extend(l) %}{% endfor %}',
])('items: %s', (template) => {
  LIMITS.items = 10_000;
  function* ones() {
    for (;;) yield 1;
  }
  expect(refusal(template, { context: { endless: ones() } })).toContain('items');
});

test.each([
  "{{ 'x' * 10**10 }}",
  "{{ 'x' | center(10**9) }}",
  "{{ 'x'.zfill(10**8) }}",
  "{{ '%0*d' % (10**9, 1) }}",
  "{{ '{:>999999999}'.format(1) }}",
  "{{ 'a\\tb'.expandtabs(10**10) }}",
  "{{ 'a\\nb' | indent(10**10) }}",
  "{{ 'a' | comment(prefix_count=10**10) }}",
  '{{ [[1]] | tojson(10**10) }}',
  "{{ range(10**4) | join('x' * 10**6) }}",
  "{{ ('x' * 10**5) | replace('x', 'y' * 10**5) }}",
  "{{ ('x' * 99) | regex_replace('x', 'y' * 10**6) }}",
  "{% for i in range(10**6) %}{{ 'x' * 10**6 }}{% endfor %}",
  grown("'x'", 'n.v ~ n.v'),
  grown("'x'", 'n.v + n.v'),
])('characters: %s', (template) => {
  expect(refusal(template)).toContain('32,000,000 characters');
});

test.each([
  '{{ 9 ** (9 ** 9) }}',
  '{{ 1.5 | round(10**9) }}',
  "{{ '%.999999999f' % 1 }}",
  "{{ '{:0999999,}'.format(1) }}",
  "{{ ('9' * 10**6) | int }}",
  grown('3', 'n.v * n.v'),
])('digits: %s', (template) => {
  expect(refusal(template)).toContain('10,000 digits');
});

const FORK =
  '{% if d | default(0) < 60 %}{% set d = d | default(0) + 1 %}{% include "main.j2" %}{% include "main.j2" %}{% endif %}';

test.each([
  '{% macro m(d) %}{% if d %}{{ m(d - 1) }}{{ m(d - 1) }}{% endif %}{% endmacro %}{{ m(60) }}',
  FORK,
  "{{ ('a' * 60 ~ '!') is match('(a+)+$') }}",
  "{{ ('a' * 900) | regex_replace('.*.*.*.*.*.*b') }}",
  "{{ ['<' * 10**6] | striptags }}",
  "{{ ('x' * 10**6) | wordwrap(1) }}",
  '{{ range(10**5) | union([]) }}',
  ...['', '== n.w', '< n.w', '| pprint', '| to_json', '| to_yaml', '| flatten', '| own'].map((use) =>
    grown('[]', '[n.v, n.v]', `{{ n.v ${use} }}`),
  ),
  grown('()', '(n.v, n.v)', '{{ {n.v: 1} }}'),
])('time: %s', (template) => {
  LIMITS.seconds = 0.05;
  expect(refusal(template, { options: { filters: { own: () => 1 } } })).toContain('seconds');
});

test('memory', () => {
  LIMITS.memoryMiB = 50;
  const template = "{% set l = [] %}{% for i in range(10**6) %}{% do l.append(('x' * 10**6) | upper) %}{% endfor %}";
  expect(refusal(template)).toContain('50 MiB of memory');
});

test("the time of the user's own functions does not count", () => {
  const work = () => {
    for (const end = Date.now() + 400; Date.now() < end; );
    return 'done ';
  };
  LIMITS.seconds = 0.5;
  expect(render({ template: '{{ work() }}{{ work() }}{{ work() }}.', context: { work } })).toBe('done done done .');
});

test('a huge range that is left early still works', () => {
  const template = '{% for i in range(10**10) %}{{ i }}{% if i == 2 %}{% break %}{% endif %}{% endfor %}';
  expect(render({ template: `${template} {{ range(10**10) | length }} {{ 1 ** (10**10) }}` })).toBe(
    '012 10000000000 1',
  );
});

test('a fleet does not pay for the same refusal on every host', () => {
  LIMITS.passes = 10;
  const [templates, count] = [new Templates(() => undefined), vi.fn(() => 99)];
  for (let host = 0; host < 20; host++)
    expect(() => templates.renderString('{% for i in range(count()) %}{% endfor %}', 't', { count })).toThrow('passes');
  expect(count).toHaveBeenCalledTimes(1);
});
