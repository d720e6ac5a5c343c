import { createHash } from 'node:crypto';
import { maskSecrets, secret } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { forgetSecrets } from '../../core/src/text/secret.ts';
import { FILTER_NAMES } from '../src/filters/library.ts';
import { CASE_METHODS } from '../src/methods/string-case.ts';
import { EDIT_METHODS } from '../src/methods/string-edit.ts';
import { attempt, render } from './support/case.ts';

// Each `x` and `X` becomes a letter that differs from one secret to the next.
const SHAPES = [
  `Xxxxx'xxXx"xxxx\\xxxx<xxxx&é`,
  'xxXxx/xxxxx.xxxx-xxxxx\txxxx Xxxxx\u200b',
  `${'xxxXxx '.repeat(14)}it's`,
  'xxxxxXxxx\n  xxx"Xxxxxx\nxxxxxxx=\n',
];

let made = 0;

function newSecret(shape) {
  forgetSecrets();
  const random = createHash('shake256', { outputLength: shape.length }).update(String(made++)).digest();
  return secret(shape.replace(/x/gi, (x, at) => String.fromCharCode(x.charCodeAt(0) - 23 + (random[at] % 26))));
}

/** If two secrets of one shape print alike, nothing of them is printed. Gives whether the template rendered at all. */
function expectHidden(template) {
  const shown = (result) => maskSecrets(result.message ?? result).replace(/(\*\*\*\s*)+/g, '***');
  return SHAPES.map((shape) => {
    const [one, other] = [0, 1].map(() => {
      const result = attempt({ template, context: { pw: newSecret(shape) } });
      return { rendered: typeof result === 'string', shown: shown(result) };
    });
    expect.soft(one.shown, `${template} of ${shape}`).toBe(other.shown);
    return one.rendered;
  }).some(Boolean);
}

test.each(FILTER_NAMES.filter((name) => name !== 'random'))('what %s makes of a secret is masked', (name) => {
  for (const value of ['pw', "('user:' ~ pw ~ '@db')", '(pw | e)', '[pw, 1]', "{'key': pw}"])
    expectHidden(`value = {{ ${value} | ${name} }}`);
});

test.each(Object.keys({ ...CASE_METHODS, ...EDIT_METHODS }))('what .%s() makes of a secret is masked', (name) => {
  const rendered = ['', "'-'", '40', "'-', '+'"].map((args) => expectHidden(`value = {{ pw.${name}(${args}) }}`));
  expect(rendered).toContain(true);
});

test.each([
  'pw | quote | quote | tojson | b64encode',
  'pw | b64encode | b64decode | upper',
  `pw | replace("'", "''") | replace('/', '') | replace('\\n', '|')`,
  "pw | regex_replace('(.)', '\\\\1 ')",
  "pw | regex_replace('(?s)^(.{8}).*', '\\\\g<0> \\\\1')",
  "pw | regex_search('.{9}')",
  "pw | regex_findall('(.{5})(.{5})')",
  "pw | hash('sha256')",
  'pw | truncate(12, true)',
  'pw | wordwrap(7)',
  "pw | list | join('-')",
  "pw | map('upper') | join",
  "pw | batch(2) | map('join') | join(':')",
  "pw | split('-') | reverse | join('+')",
  "[pw] | map('quote') | join(' ')",
  "'-'.join(pw)",
  'pw[2:]',
  'pw[::-1]',
  'pw[:3]',
  'pw[0] ~ pw[1]',
  "'%.9s' % pw",
  "'%s %.9s' | format(pw, pw)",
  "'%r %a' % (pw, [pw])",
  "'{0!a} {0:.9}'.format(pw)",
  "('{:.9}' | safe).format(pw)",
  "'{0[a]:.9}'.format({'a': pw})",
  "('<b>' | safe) + (pw | e | string ~ '')",
  "{'a': {'b': [pw]}} | to_nice_yaml(width=20)",
  "{'a': pw} | to_json | to_json",
  "{'a': pw} | urlencode",
])('%s is masked', (expression) => {
  expect(expectHidden(`value = {{ ${expression} }}`)).toBe(true);
});

test('so is a secret that a loop, a block or a number respells', () => {
  expectHidden('value = {% for c in pw %}{{ c }}.{% endfor %}');
  expectHidden('{% filter upper %}value = {{ pw }}{% endfilter %}');
  const output = render({ template: '{{ pin | int }}', context: { pin: secret('0048213') } });
  expect([output, maskSecrets(output)]).toEqual(['48213', '***']);
});

test.each([
  ["{'port': 5432, 'pw': pw} | to_nice_json", '{\n    "port": 5432,\n    "pw": "***"\n}'],
  ["{'port': 5432, 'pw': pw} | tojson", '{"port": 5432, "pw": "***"}'],
  ["{'port': 5432, 'pw': pw} | to_nice_yaml", 'port: 5432\npw: ***\n'],
  ["('port 5432\\npassword ' ~ pw) | indent(2)", 'port 5432\n  password ***'],
  ["['admin', pw] | join(':')", 'admin:***'],
  ["'%s:%s' % ('admin', pw)", 'admin:***'],
  ["(pw ~ '@database').split('@')[1]", 'database'],
  ["pw | ternary('enabled', 'disabled')", 'enabled'],
])('%s keeps the rest readable', (expression, shown) => {
  const pw = newSecret("xxxx'xxxx<xxxx");
  expect(maskSecrets(render({ template: `{{ ${expression} }}`, context: { pw } }))).toBe(shown);
});
