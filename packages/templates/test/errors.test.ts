import { UsageError } from '@fig-deploy/core';
import { expect, test } from 'vitest';
import { attempt, DATA } from './support/case.ts';

const files = {
  'part.j2': 'one\n{{ absent }}',
  'broken.j2': '\n\n{% if %}',
  'lib.j2': '{% macro m(a) %}\n{{ a + 1 }}{% endmacro %}',
};

function failure(template: string): string {
  const error = attempt({ template, context: { ...DATA, port: 80 }, files });
  if (typeof error === 'string') throw new Error(`It rendered: ${error}`);
  return `${error.location?.file}:${error.location?.line} ${error.message}`;
}

test('a variable that nobody supplied is an error with the template, line and variable', () => {
  const error = attempt({ template: 'a\nb\nlisten {{ port }};\n' });
  expect(error).toBeInstanceOf(UsageError);
  expect(error).toMatchObject({
    name: 'TemplateError',
    message: '"port" is undefined.',
    location: { file: 'main.j2', line: 3 },
  });
});

test.each([
  ['{{ prot }}', 'main.j2:1 "prot" is undefined. Did you mean "port"?'],
  ['{{ [1,\n 2,\n absent]|join }}', 'main.j2:3 "absent" is undefined.'],
  ['a\r\nb\r{#\n#}{% raw %}\n{% endraw -%}\n{{ "\n" }}{{ absent }}', 'main.j2:7 "absent" is undefined.'],
  ['{% if no %}\n{% elif 1 + "" %}{% endif %}', 'main.j2:2 Cannot compute int + str. Use ~ to join text.'],
  ['{{ users[0].home.cty }}', 'main.j2:1 A value of type dict has no attribute "cty". Did you mean "city"?'],
  ['\n{{ d.c[5] }}', 'main.j2:2 "d.c" (list) has no item 5.'],
  ['{% include "part.j2" %}', 'part.j2:2 "absent" is undefined.'],
  ['text{% include "broken.j2" %}', 'broken.j2:3 Expected a value, not the end of the tag.'],
  ['{% from "lib.j2" import m %}{{ m([]) }}', 'lib.j2:2 Cannot compute list + int.'],
  ['{% from "lib.j2" import m %}\n\n{{ m(absent) }}', 'main.j2:3 "absent" is undefined.'],
  [
    '{% import "part.j2" as p %}',
    'part.j2:2 "absent" is undefined. To see the data here, import this template "with context".',
  ],
  ['\n{% include "gone.j2" %}', 'main.j2:2 No such template. Looked for gone.j2.'],
  ['\n{% for x in xs %}\n\n', 'main.j2:2 This tag has no "endfor".'],
  ['{% for x in xs %}\n{% endif %}', 'main.j2:2 Unexpected "endif": "endfor" must come first.'],
  ['\n{{ n\n\n', 'main.j2:2 This tag has no "}}".'],
  ['\n${#array[@]}\n', 'main.j2:2 This comment has no "#}". Put text that only looks like one in a "raw" block.'],
  ['{% inclde "a" %}', 'main.j2:1 Unknown tag "inclde". Did you mean "include"?'],
  ['\n{{ s|uper }}', 'main.j2:2 There is no filter named "uper". Did you mean "upper"?'],
  [
    '{{ s|indent(widht=2) }}',
    'main.j2:1 The filter "indent" failed: Unknown keyword argument "widht". Did you mean "width"?',
  ],
  [
    '\n{% macro f() %}{{ f() }}{% endmacro %}\n{{ f() }}',
    'main.j2:2 A template, macro or value refers to itself without end.',
  ],
])('%j', (template, expected) => {
  expect(failure(template)).toBe(expected);
});

test.each([
  ['{{ [absent] }}', '"absent" is undefined'],
  ['{{ xs|map("string") }}', 'Add "| list"'],
  ['{{ d.items }}', "['items']"],
  ['{{ (-2) ** n }}', 'negative constant'],
  ['{{ neg ** 0.5 }}', 'not a real number'],
  ['{{ d.keys() - ["a"] }}', 'Cannot compute'],
  ['{{ "\\N{BULLET}" }}', 'unsupported'],
  ['{{ s.encode() }}', 'no attribute "encode"'],
  ['{{ lipsum() }}', '"lipsum" is undefined'],
  ['{{ "&alpha;"|striptags }}', 'not supported'],
  ['{% autoescape true %}{% endautoescape %}', 'Nothing is escaped'],
  ['{{ s|regex_replace("(H)", "\\1") }}', 'control characters'],
  ['{{ s|regex_search("(?x) H") }}', 'not supported'],
])('%s fails rather than render in another way than the original', (template, message) => {
  expect(failure(template)).toContain(message);
});

test.each([
  [{ blockStartString: '{{' }, 'must all differ'],
  [{ variableEndString: '' }, 'variableEndString cannot be empty'],
  [{ newlineSequence: 'crlf' as never }, 'newlineSequence must be'],
])('the options %j are refused', (options, message) => {
  expect(String(attempt({ template: 'a', options }))).toContain(message);
});
