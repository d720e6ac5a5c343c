import type { Case } from '../support/case.ts';

const TEMPLATES = [
  'a\n  {% if true %}\n  b\n  {% endif %}\nc\n',
  'a {% if true %}b{% endif %}\nc\n\n',
  'a \n {%- if true -%} \n b {{- 1 -}} \n c {#- x -#} \n {%- endif %}\n',
  '  {%+ if true +%}\n  {# note #}\n\t{{ 1 }}\n  {% endif %}  \n',
  '{{ 1 }}  {% if true %}  {% endif %}\n  {#+ a +#}\n',
  '  {% raw %}\n  {{ a }}\n  {% endraw %}\nb',
  'a\r\n  {% if true %}\r\nb\rc{{ "x\r\ny" }}\r\n  {% endif %}\r\n',
  '\ufeff{%- if true %}é\u00a0\u2028{%- endif %}\u2028😀',
];

export const WHITESPACE: Case[] = [
  ...[
    {},
    { trimBlocks: true },
    { lstripBlocks: true },
    { trimBlocks: true, lstripBlocks: true },
    { keepTrailingNewline: false },
    { newlineSequence: '\r\n' as const },
  ].flatMap((options) => TEMPLATES.map((template) => ({ template, options }))),
  {
    template: '{{ a }} [[ 1 + [1][0] ]] [[- [[2]] -]] {% if true %}x{% endif %}',
    options: { variableStartString: '[[', variableEndString: ']]' },
  },
  { template: '${#list[@]} <# gone #>', options: { commentStartString: '<#', commentEndString: '#>' } },
  {
    template: '<% for x in [1, 2] -%> <%= x %><%# note %><% endfor %><% raw %><%= x %><% endraw %>',
    options: {
      blockStartString: '<%',
      blockEndString: '%>',
      variableStartString: '<%=',
      variableEndString: '%>',
      commentStartString: '<%#',
      commentEndString: '%>',
    },
  },
  { template: '{{ "a b"|wordwrap(1) }}', options: { newlineSequence: '\r\n' } },
  { template: '' },
];
