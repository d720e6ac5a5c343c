import { DATA, lines } from '../support/case.ts';

export const EXPRESSIONS = lines(
  String.raw`
{{ 1 + 2 * 3 }} {{ (1 + 2) * 3 }} {{ 10 - 2 - 3 }} {{ 10 - 2 + 3 }} {{ 2 ** 3 ** 2 }} {{ -2 ** 2 }}
{{ 7 // 2 }} {{ -7 // 2 }} {{ 7 // -2 }} {{ 7 % -2 }} {{ -7 % 2 }} {{ 7.5 // 2 }} {{ -7.5 % 2 }} {{ 1 // 0.1 }}
{{ 4 / 2 }} {{ 1 / 3 }} {{ 2.0 }} {{ 1e3 }} {{ 1e16 }} {{ 1e15 }} {{ 0.0001 }} {{ 0.00001 }} {{ -0.0 }} {{ half * 2 }}
{{ 2 ** 64 }} {{ 2 ** 64 - 2 ** 64 }} {{ 9007199254740993 }} {{ 2 ** 64 // 3 }} {{ 2 ** 64 / 3 }} {{ 10 ** -5 }} {{ 1.1 ** 7 }} {{ 2 ** 0.5 }}
{{ 0x1F }} {{ 0o17 }} {{ 0b101 }} {{ 1_000_000 }} {{ 1_0.5 }} {{ 00 }}
{{ 010 }}
{{ 1 / 0 }}
{{ 1 // zero }}
{{ 1.5 % 0 }}
{{ 0 ** -1 }}
{{ true + true }} {{ yes * 3 }} {{ -yes }} {{ +no }} {{ true == 1 }} {{ 1 == 1.0 }} {{ '1' == 1 }} {{ none == false }}
{{ 'a' + 1 }}
{{ xs + 'a' }}
{{ xs + (1,) }}
{{ 'a' < 1 }}
{{ none < 1 }}
{{ -s }}
{{ 1 ~ 2 * 3 }} {{ 'a' ~ none ~ true ~ 1.0 ~ xs }} {{ n ~ '' == '7' }}
{{ 1 + 2 ~ 3 }}
{{ 'ab' * 2 }} {{ 2 * 'ab' }} {{ 'ab' * -1 }}| {{ xs * 2 }} {{ (1, 2) * 2 }} {{ nested * 2 }} {{ (1,) + (2,) }}
{{ 0 or 'a' }} {{ 1 and 'b' }} {{ [] or {} }} {{ '' and nope }} {{ 1 or nope }} {{ 0.0 or () or none }}
{{ not 1 == 2 }} {{ not n in xs }} {{ not n is odd }} {{ not not xs }} {{ true or false and false }}
{{ 1 < 2 < 3 }} {{ 3 > 2 > 2 }} {{ 1 == 1 == true }} {{ 1 in xs in [true] if false else 'x' }} {{ 2 < 1 < nope }}
{{ [1, 2] < [1, 3] }} {{ (1, 2) <= (1,) }} {{ 'B' < 'a' }} {{ '😀' > '￮' }} {{ [1] == (1,) }} {{ {'a': 1, 'b': 2} == {'b': 2, 'a': 1} }}
{{ 'a' in ('a', 'b') }} {{ 'a' in ('ab') }} {{ 1 in range(3) }} {{ 'x' in d.values() }} {{ ('b', 1) in d.items() }} {{ [1, 2] in nested }}
{{ 1 in 'a1' }}
{{ [] in d }}
{{ 1 in 5 }}
{{ 'a' if yes else 'b' }} {{ 'a' if no else 'b' if no else 'c' }} [{{ 'a' if no }}] {{ ('a' if no)|default('z') }} {{ ('a' if no) ~ 'b' }}
{{ ('a' if no) + 'b' }}
{{ ('a' if no)|length }} {{ ('a' if no)|list }} {{ not ('a' if no) }} {{ ('a' if no) is defined }} {{ ['a' if no, 'b']|join('-') }}
{{ () }} {{ (1,) }} {{ (1, 'a') }} {{ 1, 2 }} {{ [1, 2,] }} {{ {'a': 1,} }} {{ {'a': {'b': {}}} }}
{{ {80: 'a', 22: 'b', '1': 'c', (1, 2): 'd', none: 1, 1.5: 2} }} {{ {1: 'a', 1.0: 'b', true: 'c'} }} {{ {(1, 'a'): 2}[1, 'a'] }}
{{ {s: n, 'k' ~ n: 1} }}
{{ {[]: 1} }}
{{ ["it's", 'say "hi"', 'both \' "', 'a\\b', '\n\t\r\x00\x7f', 'é😀', '\xa0\u200b'] }}
{{ 'a' 'b' "c" }} {{ '\x41\101\U0001F600' }} {{ '\d+\.\w' }} {{ 'a\⏎b' }} {{ '}}' }} {{ '{% x %}' }}
{{ 'C:\users' }}
{{ 'a⏎b' }}
{{ xs[0] }} {{ xs.1 }} {{ nested.1.0 }} {{ xs[-3] }} {{ xs[true] }} {{ s[0] }} {{ accents[10] }} {{ range(5)[-1] }} {{ d['c'][0] }}
{{ xs[3] }}
{{ xs['0'] }}
{{ xs[1.0] }}
{{ xs.length }}
{{ nothing.x }}
{{ xs[3]|default('z') }} {{ d.z is defined }} {{ nothing.x is defined }} {{ d[xs] is defined }} {{ n[0] is defined }}
{{ d.z.y|default('x') }}
{{ d[nope] }}
{{ s[:5] }} {{ s[-5:] }} {{ s[::2] }} {{ s[::-1] }} {{ s[8:2:-2] }} {{ s[50:] }}| {{ accents[6:11] }} {{ (1, 2, 3)[1:] }} {{ range(10)[2:8:3] }} {{ xs[:] }} {{ xs[none:2] }}
{{ xs[::0] }}
{{ xs['a':] }}
{{ d[1:] }}
{{ {'items': 1}['items'] }} {{ {'items': 1}.items()|list }} {{ {'length': 3}.length }} {{ {'constructor': 1}.constructor }}
{{ -n|abs }} {{ -(n|abs) }} {{ 1 + xs|length }} {{ (1 + 1.5)|int }} {{ 'a' ~ 'b'|upper }} {{ n - -n }}
{{ range(3) }} {{ range(1, 10, 4)|list }} {{ range(5, 0, -2)|list }} {{ range(0)|length }} {{ range(3) == range(0, 3) }} {{ range(2, 4).start }}
{{ range(1.5) }}
{{ range(4 / 2) }}
{{ range(1, 2, 0) }}
{{ dict(a=1, b=2) }} {{ dict(d, z=0) }} {{ dict([('a', 1), 'xy']) }} {{ dict(**d) }} {{ range(*[1, 3])|list }}
{{ dict(a=1, **{'a': 2}) }}
{{ dict(a=1, 2) }}
{{ n() }}
{{ nope() }}
{% set c = cycler('a', 'b') %}{{ c.next() }}{{ c.current }}{{ c.next() }}{{ c.next() }}{{ c.reset() }}{{ c.current }}
{% set j = joiner('|') %}{% for x in xs %}{{ j() }}{{ x }}{% endfor %}
{{ namespace(a=1) }} {{ namespace({'b': 2}).b }}
{{ '%s %r %d %5.2f %e %g %x %o %c %%' % ('a', 'b', 2.9, 2.675, 12345.678, 1e-5, 255, 8, 65) }}
{{ '%-5s|%5s|%05d|%+d|% d|%#x|%.2s|%*d|%.3d' % ('a', 'b', -42, 1, 2, 255, 'xyz', 4, 7, 5) }}
{{ '%(a)s-%(b)03d' % d }} {{ '%s' % xs }} {{ '%s' % d }} {{ 'x' % d }} {{ '%.0f %.0f %.1f' % (0.5, 1.5, 0.25) }} {{ '%f' % 1e22 }}
{{ '%s %s' % 'a' }}
{{ '%s' % (1, 2) }}
{{ '%d' % '1' }}
{{ '100%' % () }}
{{ '{0}{1}{0} {k} {{}}'.format('a', 'b', k=1) }} {{ '{0[a]} {1[0]}'.format(d, xs) }} {{ '{!r:>6}'.format('a') }} {{ '{:{}}|'.format('a', 3) }}
{{ '{:,} {:08.3f} {:+.1e} {:.1%} {:#06x} {:*^7} {:_b} {:010,} {:.3} {:.3} {:5}'.format(1234567, 3.14159, 1234.5, 0.256, 255, 'ab', 255, 1234, 100.0, 1.0, true) }}
{{ '{} {0}'.format(1) }}
{{ '{'.format() }}
{{ '{:d}'.format('a') }}
{{ '{:5}'.format(none) }}
{{ '{a}'.format_map(d) }}
{{ n is odd }} {{ n is even }} {{ n is divisibleby 7 }} {{ n is divisibleby(2) }} {{ n is not odd }} {{ n + 1 is odd }}
{% for v in [1, 1.0, true, none, 'a', [], (), {}, range(1), d.keys()] %}{{ [v is number, v is integer, v is float, v is boolean, v is none, v is string, v is mapping, v is sequence, v is iterable, v is callable]|map('int')|join }} {% endfor %}
{{ n is eq 7 }} {{ n is ne 7 }} {{ n is lt 8 }} {{ n is le 6 }} {{ n is gt 1 }} {{ n is ge 8 }} {{ 1 is in xs }} {{ n is in [7] }} {{ n is greaterthan d.b }}
{{ yes is true }} {{ 1 is true }} {{ no is false }} {{ no is sameas false }} {{ 0 is sameas false }} {{ xs is sameas xs }} {{ [] is sameas [] }}
{{ 'ab' is lower }} {{ 'A1' is upper }} {{ '1' is lower }} {{ 'upper' is filter }} {{ 'odd' is test }} {{ 'x' is filter }} {{ range is callable }} {{ s|e is escaped }}
{{ nope is undefined }} {{ nope is none }} {{ nope is string }} {{ nope is mapping }} {{ nope is sequence }}
{{ nope is iterable }}
{{ nope == 1 }}
{{ nope in xs }}
{{ 1 in nope }}
{{ not nope }}
{{ nope or 1 }}
{{ null }}
{{ n is nosuch }}
{{ n is odd is true }}
{{ 1 === 1 }}
{{ yes && no }}
{{ }}
{{ (1 }}
{{ 'a }}
{{ 1 +  }}
{{ [1 2] }}
{% set é = 1 %}{{ é }}
`,
  { context: DATA },
);
