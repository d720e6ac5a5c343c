import { DATA, lines } from '../support/case.ts';

export const METHODS = lines(
  String.raw`
{{ s.upper() }} {{ s.lower() }} {{ s.swapcase() }} {{ "they're a1b".title() }} {{ s.capitalize() }} {{ 'Straße'.casefold() }} {{ 'ΟΔΟΣ'.lower() }}
{% for v in ['', 'abc', 'ABC', 'Abc Def', '123', '1.5', '²', ' \t', 'a1', 'é', '_x', '\n'] %}{{ [v.isalpha(), v.isalnum(), v.isdigit(), v.isdecimal(), v.isnumeric(), v.isspace(), v.islower(), v.isupper(), v.istitle(), v.isascii(), v.isidentifier(), v.isprintable()]|map('int')|join }} {% endfor %}
[{{ '  a '.strip() }}|{{ '  a '.lstrip() }}|{{ '  a '.rstrip() }}|{{ '/a//'.rstrip('/') }}|{{ 'xyaxy'.strip('yx') }}|{{ ' a'.strip('') }}]
[{{ 'a'.ljust(3) }}|{{ '😀'.rjust(3, '.') }}|{{ 'a'.center(4, '*') }}|{{ 'ab'.center(5, '*') }}|{{ '-7'.zfill(4) }}|{{ 'a\tbc\td\n\te'.expandtabs(4) }}]
{{ 'a'.ljust(3, 'ab') }}
{{ ' a  b c '.split() }} {{ ' a  b c '.split(none, 1) }} {{ 'a,,b'.split(',') }} {{ ''.split() }} {{ ''.split(',') }} {{ 'a.b.c'.split('.', maxsplit=1) }} {{ ' a '.split(none, 0) }} {{ 'a b '.split(none, 2) }}
{{ 'a.b.c'.rsplit('.', 1) }} {{ ' a  b c '.rsplit(none, 1) }} {{ 'aaa'.rsplit('aa') }} {{ 'a\r\nb\n\nc\x0bd\n'.splitlines() }} {{ 'a\r\nb'.splitlines(true) }}
{{ s.split('') }}
{{ 'a=b=c'.partition('=') }} {{ 'a=b=c'.rpartition('=') }} {{ 'a'.partition('=') }} {{ 'a'.rpartition('=') }}
{{ s.startswith('He') }} {{ s.startswith(('x', 'H')) }} {{ s.endswith('d') }} {{ s.startswith('W', 6) }} {{ s.endswith('o', 0, 5) }} {{ s.startswith('', 50) }}
{{ s.startswith(['H']) }}
{{ s.find('o') }} {{ s.rfind('o') }} {{ s.find('z') }} {{ s.find('o', 5) }} {{ accents.index('ß') }} {{ s.rindex('l', 0, -3) }} {{ s.count('l') }} {{ s.count('') }}
{{ s.index('z') }}
{{ s.removeprefix('Hello') }}|{{ s.removesuffix('World') }}|{{ s.removesuffix('') }}|{{ s.replace('l', 'L', 2) }}
{{ s.replace('l', 1) }}
{{ ', '.join(words) }} {{ '-'.join('ab') }} {{ ''.join(d) }} {{ '+'.join(xs|map('string')) }}
{{ ','.join(xs) }}
{{ s.toUpperCase() }}
{{ xs.append(4) }} {{ xs.extend((5, 6)) }} {{ xs.insert(0, 0) }} {{ xs.insert(-1, 9) }} {{ xs.pop() }} {{ xs.pop(0) }} {{ xs.remove(1) }} {{ xs }}
{% do xs.sort() %}{{ xs }}{% do xs.reverse() %}{{ xs }}{% do words.sort(reverse=true) %}{{ words }}{% set c = xs.copy() %}{% do xs.clear() %}{{ xs }}{{ c }}
{{ xs.index(2) }} {{ xs.count(1) }} {{ (1, 2, 1).index(1, 1) }} {{ range(4).count(2) }}
{{ xs.index(9) }}
{{ [].pop() }}
{{ xs.push(1) }}
{{ (1,).append(2) }}
{% set alias = d.c %}{% do alias.append(1) %}{{ d.c }} {{ d }}
{% do users[0].home.update(zip=1) %}{{ users|first }}
{{ d.keys() }} {{ d.values() }} {{ d.items() }} {{ d.keys() == d.copy().keys() }} {{ 'yes' if {}.keys() else 'no' }}
{{ d.keys()[0] }}
{{ d.get('z') }} {{ d.get('z', 0) }} {{ {'a': none}.get('a', 1) }} {{ d.pop('b') }} {{ d.pop('b', none) }} {{ d.setdefault('a', 1) }} {{ d.setdefault('k', []) }} {{ d.popitem() }} {{ d }}
{{ d.pop('z') }}
{{ d.get('z', default=1) }}
{% set view = d.keys() %}{% do d.update({'b': 2, 9: 0}, y=1) %}{% do d.update([('q', 1)]) %}{{ d }}{{ view }}{% do d.clear() %}{{ d }} {{ {}.fromkeys('ab', 0) }}
{{ d.iteritems() }}
`,
  { context: DATA },
);
