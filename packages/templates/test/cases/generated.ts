import { type Case, DATA } from '../support/case.ts';

/** A grammar: `<name>` in a rule stands for one of that name's rules. A name's rules under `name0` end the recursion. */
type Grammar = Record<string, string[]>;

const rules = (text: string): string[] => text.trim().split(/\s*(?:¦|\n)\s*/);

// Mostly well typed, so that most results are values; `<any>` in a typed place tests the errors.
const EXPRESSIONS: Grammar = {
  start: ['{{ <any> }}'],
  any: rules(
    '<num> ¦ <num> ¦ <str> ¦ <str> ¦ <list> ¦ <bool> ¦ <dict> ¦ <any> or <any> ¦ <any> and <any> ¦ (<any> if <any> else <any>)',
  ),
  any0: rules(`<num> ¦ <str> ¦ <list> ¦ <dict> ¦ none ¦ yes ¦ false ¦ () ¦ (1, 'a') ¦ range(3) ¦ (1 if no) ¦ nope`),
  int0: rules('0 ¦ 1 ¦ 2 ¦ 3 ¦ 5 ¦ 12 ¦ -1 ¦ -2 ¦ n ¦ neg ¦ zero'),
  num0: rules('<int> ¦ <int> ¦ half ¦ 0.1 ¦ 2.0 ¦ 0.125 ¦ 1e-7 ¦ 1234567.891 ¦ 1e17 ¦ 9007199254740993 ¦ yes'),
  num: rules(`<num> + <num> ¦ <num> - <num> ¦ <num> * <num> ¦ <num> / <num> ¦ <num> // <num> ¦ <num> % <num> ¦ (<num>) ** 2 ¦ half ** <int>
    -<num> ¦ (<num>) ¦ <num>|abs ¦ (<num>)|round(<int>) ¦ (<num>)|round(1, 'ceil') ¦ (<any>)|int ¦ (<any>)|float ¦ (<any>)|length
    (<list>)|sum ¦ (<list>)|max ¦ (<str>).find(<str>, <int>) ¦ (<str>).count(<str>) ¦ (<str>)|wordcount ¦ (<any>)`),
  str0: rules(
    String.raw`s ¦ empty ¦ accents ¦ 'l' ¦ ' ' ¦ ' a  b\tc ' ¦ "it's <b>" ¦ '12' ¦ '-1.50' ¦ 'a,b,,c' ¦ 'x\n\ny-z\n' ¦ '\\'`,
  ),
  str: rules(`<str> ~ <any> ¦ <str> + <str> ¦ <str> * <int> ¦ (<str>)[<int>] ¦ (<str>)[<int>:<int>] ¦ (<str>)[::<int>] ¦ (<any>)|<text>
    (<str>)|<text> ¦ (<str>).<method> ¦ (<str>).<method> ¦ (<list>)|join(<str>) ¦ '%<percent>' % (<num>) ¦ '%<width>s' % (<any>,)
    '{:<spec>}'.format(<num>) ¦ '{:<align>9.4}'.format(<str>) ¦ (<num>)|filesizeformat ¦ (<any>)`),
  text0:
    rules(`upper ¦ lower ¦ title ¦ capitalize ¦ trim ¦ string ¦ e ¦ tojson ¦ pprint ¦ urlencode ¦ center(<int>) ¦ indent(<int>, yes)
    replace(<str>, <str>) ¦ truncate(6, leeway=<int>) ¦ wordwrap(<int>) ¦ default('d', true) ¦ first ¦ last`),
  method0:
    rules(`strip() ¦ lstrip(<str>) ¦ title() ¦ swapcase() ¦ zfill(<int>) ¦ center(<int>, '*') ¦ rjust(<int>) ¦ expandtabs(<int>)
    replace(<str>, <str>, <int>) ¦ removeprefix(<str>)`),
  percent0: rules('<width>d ¦ <width>.2f ¦ <width>g ¦ <width>.3e ¦ #.3g ¦ .0f ¦ <width>x ¦ r'),
  width0: rules('1 ¦ 8 ¦ -8 ¦ 08 ¦ +'),
  align0: rules('> ¦ ^ ¦ *< ¦ 0>'),
  spec0: rules('<align>12 ¦ , ¦ 012,.1f ¦ +.3 ¦ .2% ¦ <align>9g ¦ .0e ¦ #x ¦ 08_b ¦ =+8'),
  list0: rules('xs ¦ words ¦ nested ¦ [] ¦ [<any>, <any>] ¦ [<num>, <num>, <num>] ¦ [<str>, <str>]'),
  list: rules(`<list> + <list> ¦ <list> * <int> ¦ (<list>)[<int>:] ¦ (<list>)[<int>:<int>:<int>] ¦ (<any>)|list ¦ (<list>)|sort(<bool>)
    (<list>)|<stream>|list ¦ (<list>)|<stream>|list ¦ (<str>).split() ¦ (<str>).split(<str>, <int>) ¦ (<str>).rsplit(none, <int>)
    (<str>).splitlines() ¦ (<str>).rpartition(<str>) ¦ (<dict>)|dictsort ¦ (<dict>).items()|list ¦ [<any>, <any>] ¦ (<any>)`),
  stream0: rules(
    `unique ¦ reverse ¦ select ¦ reject('<test>') ¦ select('gt', <any>) ¦ map('string') ¦ map('int') ¦ batch(2, <any>) ¦ slice(2)`,
  ),
  dict0: rules('d ¦ {} ¦ users[0] ¦ {<str>: <any>, <str>: <num>} ¦ {<num>: 1, <num>: 2}'),
  bool0: rules('yes ¦ false'),
  bool: rules(`not <any> ¦ <any> == <any> ¦ <any> != <any> ¦ <num> < <num> <= <num> ¦ <str> >= <str> ¦ <list> > <list> ¦ <any> in <list>
    <str> not in <str> ¦ <any> in <dict> ¦ ((<any>) is <test>) ¦ (<str>).endswith(<str>) ¦ <bool> and <bool> or <bool>`),
  test0: rules('odd ¦ none ¦ string ¦ number ¦ integer ¦ float ¦ mapping ¦ sequence ¦ iterable ¦ defined ¦ lower'),
};

const STATEMENTS: Grammar = {
  start: ['{% macro m(a=0) %}<body>{% endmacro %}<body><call><body><show>', '<body><body><show>'],
  body: ['<step>', '<step><step>', '<step><step><step>'],
  body0: ['<step>'],
  step0: rules('<show> ¦ <show> ¦ {% set <name> = <value> %} ¦ {% set <name> = <value> %} ¦ {% include "show" %}'),
  step: rules(`<show> ¦ {% set <name> = <value> %} ¦ {% if <value> %}<body>{% endif %} ¦ {% if <value> %}<body>{% else %}<body>{% endif %}
    {% for <name> in [0, 8] %}<body>{% endfor %} ¦ {% for x in [] %}{% else %}<body>{% endfor %} ¦ {% with <name> = <value> %}<body>{% endwith %}
    {% set <name> %}<body>{% endset %} ¦ {% filter trim %}<body>{% endfilter %} ¦ {% macro k(b) %}<body>{% endmacro %}<step>{{ k(5) }}`),
  call0: ['{{ m() }}', '{{ m(<value>) }}'],
  show0: [`[{{ <name>|d('-') }}]`],
  name0: rules('a ¦ b ¦ n'),
  value0: rules('0 ¦ 1 ¦ 2 ¦ <name>|d(3)'),
};

const LAYOUT: Grammar = {
  start: ['<gap><tag><gap><tag><gap>'],
  tag: [
    '{%<sign> if true <sign>%}<gap><tag><gap>{%<sign> endif <sign>%}',
    '{%<sign> raw <minus>%}<gap>{%<sign> endraw <sign>%}',
    '{{<sign> 1 <minus>}}',
    '{#<sign> c <sign>#}',
  ],
  tag0: ['{{<sign> 1 <minus>}}', '{#<sign> c <sign>#}'],
  gap0: ['', ' ', '\n', '\n  ', ' \n\t', 'x', 'x\n ', '\r\n ', '\n\n', ' x '],
  sign0: ['', '', '-', '+'],
  minus0: ['', '-'],
};

export function expressions(seed: number, count: number): Case[] {
  return generate(EXPRESSIONS, seed, count, 4).map((template) => ({ template, context: DATA }));
}

export function scopes(seed: number, count: number): Case[] {
  const files = { show: `({{ a|d('-') }}{{ n|d('-') }})` };
  return generate(STATEMENTS, seed, count, 5).map((template) => ({ template, context: { n: 7 }, files }));
}

export function layouts(seed: number, count: number): Case[] {
  return generate(LAYOUT, seed, count, 2).map((template, index) => ({
    template,
    options: { trimBlocks: index % 2 === 0, lstripBlocks: index % 4 < 2, keepTrailingNewline: index % 5 > 0 },
  }));
}

// Its own generator, because the recordings must outlive any library's choice of random numbers.
function generate(grammar: Grammar, seed: number, count: number, depth: number): string[] {
  let state = seed;
  const below = (limit: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const expand = (text: string, left: number): string =>
    text.replace(/<([a-z]{3,})>/g, (_, name) => {
      const choices = (left > 0 ? grammar[name] : undefined) ?? grammar[`${name}0`];
      return expand(choices[below(choices.length)], left - 1);
    });
  return Array.from({ length: count }, (_, index) => expand('<start>', depth - (index % 2)));
}
