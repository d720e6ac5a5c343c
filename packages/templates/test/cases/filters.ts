import { DATA, lines } from '../support/case.ts';

export const FILTERS = lines(
  String.raw`
{{ neg|abs }} {{ -2.0|abs }} {{ yes|abs }} {{ -0.0|abs }}
{{ s|abs }}
{{ (d|attr('keys'))()|list }} {{ d|attr('a') is defined }} {{ namespace(a=1)|attr('a') }}
{{ range(7)|batch(3)|list }} {{ range(4)|batch(3, 'x')|list }} {{ []|batch(2)|list }}
{{ range(7)|slice(3)|list }} {{ range(7)|slice(3, 0)|list }} {{ range(4)|slice(2, 'x')|list }}
{{ 'hELLO wORLD'|capitalize }} {{ 'ßa'|capitalize }} {{ "it's a-b (c) d_e"|title }} {{ accents|upper }} {{ accents|lower }} {{ none|upper }} {{ xs|lower }}
[{{ 'ab'|center(5) }}] [{{ 'abc'|center(6) }}] [{{ n|center(width=4) }}] {{ 'a'|center|length }}
{{ nothing|default('x') }} {{ nothing|d('x', true) }} {{ zero|default(5, boolean=true) }} [{{ nope|default }}] {{ nope|default(nope2)|default(1) }}
{{ {'b': 1, 'A': 3, 'a': 2}|dictsort }} {{ {'b': 1, 'C': 3}|dictsort(true) }} {{ {'a': 2, 'b': 1}|dictsort(by='value', reverse=true) }}
{{ xs|dictsort }}
{{ '<a href="x">&\''|e }} {{ '<'|e|e }} {{ '<'|e|forceescape }} {{ '<'|safe|e }} {{ xs|e }} {{ ['<'|e] }} {{ '<'|e|upper|e }} {{ '<'|e ~ '<' }}
{{ '<' + d.a|tojson }} {{ '<b>%s</b>'|safe|format('<') }} {{ ('{}'|safe).format('<') }} {{ (','|safe).join(['<', '>'|safe]) }} {{ ('a<'|safe).replace('a', '&') }}
{% for v in [0, 1, 999, 1000, 1024, 1250, 1500000, '2048', 10 ** 30, 0.5] %}{{ v|filesizeformat }}/{{ v|filesizeformat(true) }} {% endfor %}
{{ s|first }} {{ s|last }} {{ d|first }} {{ d|last }} {{ []|first is defined }} {{ range(4)|last }} {{ d.items()|first }} {{ [none]|first }}
{{ []|first }}
{{ xs|select|last }}
{{ xs|select|length }}
{{ xs|map('string') }}
{{ d.keys }}
{{ '1.5'|float }} {{ n|float }} {{ 'x'|float }} {{ 'x'|float(1) }} {{ ' 1e3 '|float }} {{ '-inf'|float }} {{ 'nan'|float }} {{ none|float }} {{ '1_0'|float }} {{ '.5'|float }} {{ ''|float }}
{{ '42'|int }} {{ '4.9'|int }} {{ -4.9|int }} {{ '12px'|int }} {{ 'x'|int(-1) }} {{ '0x1f'|int(0, 16) }} {{ '644'|int(base=8) }} {{ '0b11'|int(base=0) }} {{ '010'|int }} {{ yes|int }} {{ xs|int }} {{ '99999999999999999999'|int }} {{ '٤٢'|int }} {{ ''|int }}
{{ nope|int }}
{{ '%s-%03d'|format('a', 7) }} {{ '%(k)s'|format(k=1) }} {{ '%s'|format(xs) }} {{ '%s'|format((1, 2)) }}
{% for role, members in users|groupby('role') %}{{ role }}:{{ members|map(attribute='name')|join('+') }} {% endfor %}
{% for g in users|groupby('home.city') %}{{ g.grouper }}{{ g.list|length }}{% endfor %} {{ users|groupby('home.city', case_sensitive=true)|map('first')|list }} {{ users|groupby('shell', default='-')|map('first')|list }} {{ nested[:2]|groupby(0) }}
{{ users|groupby('shell') }}
{{ 'a⏎⏎b⏎'|indent }}|{{ 'a⏎⏎b⏎'|indent(1, true, true) }}|{{ 'a\r\nb'|indent('> ') }}|{{ ''|indent(first=true) }}|
{{ n|indent }}
{{ d|items|list }} {{ nope|items|list }}
{{ users|join('/', attribute='name') }} {{ 'abc'|join('-') }} {{ [none, true, 1.0, [1]]|join(d=' ') }} {{ d|join }} {{ xs|join(0) }}
{{ n|join }}
{{ users|join(',', 'shell') }}
{{ accents|length }} {{ d|count }} {{ range(3)|length }} {{ d.items()|length }} {{ 'ab'|list }} {{ (1, 2)|list }}
{{ n|length }}
{{ words|map('upper')|list }} {{ words|map('replace', 'p', '_', count=1)|list }} {{ users|map(attribute='home.city')|list }} {{ users|map(attribute='shell', default='sh')|list }} {{ nested[:2]|map(attribute=1)|list }} {{ nothing|map('upper')|list }}
{{ users|map(attribute='shell')|select('defined')|list }} {{ users|map(attribute='shell')|map('default', '-')|join }}
{{ xs|map('nosuch')|list }}
{{ xs|map|list }}
{{ words|min }} {{ words|max }} {{ words|min(true) }} {{ (users|max(attribute='uid')).name }} {{ []|min is defined }} {{ [1, 2.5]|max }}
{{ [1, 'a']|max }}
{{ d|pprint }} {{ 'a'|pprint }} {{ users|pprint }} {{ (s * 12)|pprint }} {{ {'key': [s * 9, (s * 6,)]}|pprint }}
{{ [5]|random }} {{ 'a'|random }} {{ range(3, 4)|random }} {{ []|random is defined }}
{{ range(6)|select('odd')|list }} {{ range(6)|reject('divisibleby', 3)|list }} {{ [0, '', 'a', [], none]|select|list }} {{ xs|select('>', 1)|list }} {{ xs|reject('in', [1, 2])|list }}
{{ users|selectattr('shell', 'defined')|map(attribute='name')|list }} {{ users|rejectattr('role', '==', 'dev')|map(attribute='name')|list }} {{ users|selectattr('home.city', 'in', ['Bern'])|list|length }} {{ users|selectattr('uid')|list|length }}
{{ users|selectattr('shell')|list }}
{{ 'aaa'|replace('a', 'b', 2) }} {{ 'ab'|replace('', '-') }} {{ 101|replace(1, 2) }} {{ 'a.b'|replace('.', '$&') }} {{ 'ab'|replace('', '-', 1) }}
{{ accents|reverse }} {{ xs|reverse|list }} {{ d|reverse|list }} {{ xs|select|reverse }}
{{ 2.5|round }} {{ 3.5|round }} {{ 2.675|round(2) }} {{ n|round }} {{ 1250|round(-2) }} {{ -0.4|round }} {{ 2.1|round(0, 'ceil') }} {{ 2.99|round(1, 'floor') }} {{ n|round(method='ceil') }} {{ 1234.5|round(-2) }}
{{ 1.5|round(0, 'up') }}
{{ '1.5'|round }}
{{ words|sort }} {{ words|sort(case_sensitive=true) }} {{ words|sort(true) }} {{ [10, 9, 1.5]|sort }} {{ users|sort(attribute='role,uid')|map(attribute='name')|list }} {{ 'cab'|sort }} {{ nested|sort(reverse=true) }} {{ [none, none]|sort }}
{{ users|sort }}
{{ xs|sort(revers=true) }}
{{ n|string + 'a' }} {{ xs|string|length }} {{ none|string }}
{{ '<p>a  <b>b</b>⏎<!-- <c> -->&amp; &lt;&#65;&#x42;&eacute; a&b &copy=1</p>'|striptags }}
{{ xs|sum }} {{ users|sum('uid') }} {{ nested|sum(start=[]) }} {{ [0.1, 0.2]|sum }} {{ []|sum }} {{ [0.5, 0.5]|sum }}
{{ words|sum }}
{{ accents|tojson }} {{ [1.0, 1e100, none, (1,), "'&>", '\x7f\n']|tojson }} {{ {2: 'a', 1: {}}|tojson(2) }} {{ users[0]|tojson(indent='\t') }} {{ [[]]|tojson(0) }}
{{ range(2)|tojson }}
{{ {'a': nope}|tojson }}
[{{ ' \t a b \n'|trim }}] {{ '--a-'|trim('-') }} {{ '\ufeffa\x85'|trim|length }}
{{ 'the quick brown fox jumps'|truncate(12) }} {{ 'the quick brown fox jumps'|truncate(12, true) }} {{ 'the quick brown'|truncate(12) }} {{ 'the quick brown'|truncate(12, end='…', leeway=0) }}
{{ s|truncate(2) }}
{{ words|unique|list }} {{ words|unique(true)|list }} {{ users|unique(attribute='role')|map(attribute='name')|list }} {{ [1, 1.0, true, '1', (1,), (1.0,)]|unique|list }}
{{ nested|unique|list }}
{{ 'a b/é?&~*\'(!'|urlencode }} {{ {'a b': 'c/d', 'n': 1}|urlencode }} {{ [('a', 1)]|urlencode }} {{ n|urlencode }}
{{ 'see (www.example.org/a_(b)), <http://10.0.0.1:80/x>. a@b.org mailto:c@d.org example.com no.such ftp://x'|urlize }}
{{ 'https://example.org/long/path ftp://x'|urlize(12, true, '_blank', 'me', ['ftp://']) }}
{{ 'one, two-three é_1'|wordcount }}
{{ 'The quick-witted brown fox--jumps over  the lazy dog.⏎⏎Supercalifragilistic yes'|wordwrap(10) }}
{{ 'well-known Supercalifragilistic a'|wordwrap(7, false, '|', false) }}
{{ {'a': '<', 'b': none, 'c': nope, 'd': 1}|xmlattr }}|{{ {'a': 1}|xmlattr(false) }}|{{ {}|xmlattr }}
{{ {'a b': 1}|xmlattr }}
{{ s|upper(1) }}
{{ s|replace('a') }}
{{ s|dump }}
`,
  { context: DATA },
);
