import { DATA, lines } from '../support/case.ts';

export const ANSIBLE = lines(
  String.raw`
{{ ['yes', 'On', '1', 'TRUE', 1, 1.0, true, 'no', 'y', '', 2, 0, [], none]|map('bool')|list }}
{{ nope|bool }}
{{ n|mandatory }} {{ nothing|mandatory }}
{{ nope|mandatory }}
{{ nope|mandatory('set it') }}
{{ yes|ternary('a', nope) }} {{ []|ternary('a', 'b') }} {{ nothing|ternary('a', 'b') }} {{ nothing|ternary('a', 'b', 'c') }}
{{ ['a', '', 'a b', "it's", 'k=v', '$x', 'é', 5, none, 'if']|map('quote')|join(' ') }}
{% for p in ['/a/b.tar.gz', '/a/b/', 'a', '/', '//a', '', 'a//b', '.rc', 'a.b/c', '..a.b', 'a.'] %}{{ [p|basename, p|dirname, p|splitext] }}{% endfor %}
{{ 'a,b'|split(',') }} {{ s|split }}
{{ 'a⏎⏎b'|comment }}⏎{{ s|comment('c') }}⏎{{ s|comment('cblock') }}⏎{{ s|comment('xml') }}⏎{{ s|comment('erlang') }}⏎{{ 'a⏎'|comment(decoration='; ') }}
{{ d|to_json }} {{ accents|to_json }} {{ accents|to_json(ensure_ascii=false) }} {{ '<&>'|to_json }} {{ d|to_json(sort_keys=true, separators=(',', ':')) }} {{ d|to_json(indent=1) }} {{ {1: 2.0, none: true}|to_json }}
{{ users|to_nice_json }} {{ d|to_nice_json(indent=2, sort_keys=false) }} {{ {}|to_nice_json }}
{{ d|to_yaml }}{{ users|to_yaml }}{{ nested|to_yaml }}{{ xs|to_yaml }}{{ {}|to_yaml }}
{{ d|to_nice_yaml }}{{ users|to_nice_yaml }}{{ nested|to_nice_yaml(indent=2) }}{{ tree|to_nice_yaml(2, sort_keys=false) }}
{{ ['', 'yes', 'y', '1', '1.5', '1e3', '0644', '1:30', '2020-01-02', 'null', '~', 'a: b', 'a:b', '- a', '-a', '#a', 'a #b', ' a', "it's", "'q'", '*', 'é😀', 'a\nb\n', 'a \nb', 'a\tb', 1.0, 1e20, none]|to_nice_yaml }}
{{ {'k': (s ~ ' ') * 12 ~ 'end', 'l': range(40)|list, 'm': 'http://a:1/', 'n': ['http://a:1/']}|to_yaml }}{{ {'k': (s ~ '\t  ') * 12}|to_nice_yaml(width=40) }}
{{ s|to_yaml }}{{ n|to_nice_yaml }}{{ none|to_yaml }}{{ ''|to_yaml }}
{{ accents|b64encode }} {{ accents|b64encode|b64decode }} {{ 'a'|b64encode('utf-16-le') }} {{ 'YQA='|b64decode('utf-16-le') }} {{ n|b64encode }}
{{ 'YQ'|b64decode }}
{{ s|hash }} {{ s|hash('sha256') }} {{ accents|md5 }} {{ s|sha1 }} {{ n|checksum }}
{{ s|hash('nosuch') }}
{{ s|regex_replace('(\\w+) (\\w+)', '\\2 \\1') }} {{ s|regex_replace('(?P<v>[eo])', '<\\g<v>\\g<0>>') }} {{ s|regex_replace('l') }} {{ s|regex_replace('h', '$&', ignorecase=true) }} {{ s|regex_replace('(?i)WORLD', '\\n') }} {{ n|regex_replace('^', '0') }}
{{ 'a\nb\n'|regex_replace('^', '#', multiline=true) }}|{{ 'a\n'|regex_replace('$', '!') }}|{{ 'ab'|regex_replace('.*', 'x') }}|{{ 'a\r\n'|regex_replace('.', 'x') }}|{{ 'a\nb'|regex_replace('(?s)\\A.*\\Z', 'x') }}
{{ accents|regex_replace('\\w+', 'w') }} {{ accents|regex_replace('\\b', '|') }} {{ 'a-b_c]'|regex_replace('[\\W_]', '.') }} {{ 'a]-b'|regex_replace('[]\\-]', '') }} {{ 'a{b}'|regex_replace('{b}', '') }} {{ 'aaa'|regex_replace('a{,2}', 'x') }} {{ 'a b'|regex_replace('[^\\S]', '\\-') }} {{ 'a:b'|regex_replace('\\:', '') }}
{{ s|regex_replace('(', '') }}
{{ s|regex_replace('H', '\\2') }}
{{ s|regex_search('W\\w+') }} {{ s|regex_search('z') }} {{ s|regex_search('(H)(z)?(?P<r>e)', '\\1', '\\2', '\\g<r>') }} {{ s|regex_search('^w', ignorecase=true) }} {{ s|regex_search('(?P<c>l)(?P=c)') }}
{{ 'a1 b22'|regex_findall('\\d+') }} {{ 'a1 b22'|regex_findall('(\\w)\\d') }} {{ 'a1 b'|regex_findall('([a-z])(\\d)?') }} {{ 'a.b*c d-é_/'|regex_escape }}
{{ s is match('Hel') }} {{ s is match('World') }} {{ s is search('World') }} {{ s is regex('world', ignorecase=true) }} {{ words|select('match', 'a', true)|list }}
{{ d|combine({'a': 2, 'z': 1}, {'z': 3}) }} {{ [d, {'b': 0}]|combine }} {{ d|combine(none) }} {{ []|combine }} {{ d }}
{{ {'a': {'x': 1, 'l': [1, 2]}}|combine({'a': {'y': 2, 'l': [2, 3]}}, recursive=true) }} {{ {'a': {'x': 1}}|combine({'a': {'y': 2}}) }}
{% for how in ['replace', 'keep', 'append', 'prepend', 'append_rp', 'prepend_rp'] %}{{ {'l': [1, 2]}|combine({'l': [2, 3]}, list_merge=how) }}{{ {'l': [1]}|combine({'l': [1]}, list_merge=how) }}{% endfor %}
{{ d|combine(nope) }}
{{ d|combine(1) }}
{{ d|dict2items }} {{ d|dict2items('k', 'v')|first }} {{ d|dict2items|items2dict }} {{ users|items2dict(key_name='name', value_name='uid') }}
{{ xs|dict2items }}
{{ users|items2dict }}
{{ [1, [2, [3, none]], 'ab', (4,)]|flatten }} {{ [1, [2, [3]]]|flatten(1) }} {{ [none, [none]]|flatten(skip_nulls=false) }}
{{ [0, 2]|map('extract', words)|list }} {{ 0|extract(users, ['home', 'city']) }} {{ 1|extract(users, 'name') }}
{{ xs|union([2, 5, 5]) }} {{ xs|intersect([2, 3, 9]) }} {{ [1, 1, 2, 3]|difference([2]) }} {{ xs|zip(words)|list }} {{ dict('ab'|zip(xs)) }}
{{ s|comment(prefix='###', postfix='', prefix_count=2) }}|{{ s|comment(prefix='\n', postfix_count=0) }}|{{ s|comment(decoration='') }}
{{ '1.10' is version('1.9', '>') }} {{ '2.0' is version('2.0.0') }} {{ 12 is version('9', 'ge') }} {{ '1.2-rc1' is version('1.2-rc2', operator='lt') }} {{ xs is truthy }} {{ '' is falsy }}
{{ '1.a' is version('1.2', '<') }}
{{ '' is version('1', '<') }}
{{ 'a😀b'|regex_replace('.*?', '-') }} {{ 'ab'|regex_findall('|a') }} {{ 'a😀'|regex_replace('', '-') }}
{{ xs is contains 2 }} {{ [1] is subset xs }} {{ xs is superset([9]) }} {{ nested|select('contains', 3)|list }}
`,
  { context: DATA, ansible: true },
);
