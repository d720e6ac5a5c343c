// Model-written. Each line is a template, in which ⏎ stands for a newline.

export const FILES = {
  hosts: `solo
[servers]
n1 ansible_host=192.0.2.1 weight=2.0 pair=(1,2)
n2
n3
[database]
n2
n1
[edge]
n3
[site:children]
edge
database
`,
  'host_vars/n2.json': '{"ratio": 1.0, "codes": {"b": 1, "404": 2, "200": 3e2}, "id": 12345678901234567890}',
  'group_vars/all.yml': String.raw`
port: 80
nothing:
version: 8.0
day: 2024-02-29
big: 12345678901234567890
ports: [1, 2]
by_port: {443: tls, 80: plain, true: yes, 1.0e+3: k}
users: [{name: ann, keys: [a, b]}, {name: bo, keys: []}]
flag: "{% if port == 81 %}True{% else %}False{% endif %}"
lower: "{{ 'true' }}"
built: "[{% if port %}'/a', '/b'{% endif %}]"
as_json: '{"a": true, "b": null, "c": 1.0}{# #}'
sum: "{{ port + 1 }}"
same: "{{ port }}"
same_again: "{{ same }}"
none_again: "{{ nothing }}"
label: "app{{ nothing }}"
dumped: "{{ ports | to_json }}"
dumped_again: "{{ dumped }}"
trimmed: "{{ ports | to_json | trim }}"
stringed: "{{ true | string }}"
nested: {text: "{{ ports | to_json }}"}
picked: "{{ nested.text }}"
ipv6: "[{{ '::1' }}]:80"
not_literal: "{ {{ port }} words }"
tuples: "{{ ports | zip(ports) }}"
selected: "{{ ports | select('gt', 5) }}"
slashes: "{{ 'a.b' | regex_replace('(\\w)\\.', '\\1-') }}"
broken: "{{ nowhere }}"
holds_broken: [1, "{{ nowhere }}"]
insists: "{{ nowhere | mandatory }}"
circle: "{{ circle }}"
raw: !unsafe "{{ port }}"
via_raw: "{{ raw }}!"
lines: |
  {% for p in ports %}
  {{ p }}
  {% endfor %}
list_block: |
  [{% for p in ports %}
    {{ p }}, # each
  {% endfor %}]
total: "{{
  1 + 2
}}"
spread: [
a,
"b
c"
]
peer: "{{ inventory_hostname }}-peer"
optional: {a: "{{ nowhere | default(omit) }}"}
`,
  'templates/macros.j2': '{% macro pair() %}["a", true]{% endmacro %}',
  'templates/part.j2': '<{{ port }} {{ ports }} {{ extra | default("-") }}>\n',
  'templates/data.j2': '{"port": {{ port }}}\n',
  'files/key': '  text \n\n',
  'secrets/kept': 'hunter22 salt=abcdefgh\n',
};

const lines = (text: string): string[] =>
  text
    .trim()
    .split('\n')
    .map((line) => line.replaceAll('⏎', '\n'));

export const CASES = lines(String.raw`
{% if port %}⏎a⏎{% endif %}⏎b{% if port %}c{% endif %}⏎
a{% if port %}b{% endif %}⏎⏎⏎
{{ lines }}⏎
no newline
#jinja2: lstrip_blocks: True, trim_blocks: False⏎  {% if port %}⏎a⏎  {% endif %}⏎
#jinja2: trim_blocks: "false"⏎{% if port %}⏎a{% endif %}⏎
#jinja2:variable_start_string:'[%', variable_end_string:'%]'⏎{{ x }} [% label %]⏎
#jinja2: trim_blocks⏎a
{{ nothing }}|{{ none }}|{{ [none] }}|{{ nothing ~ 'x' }}|{{ label }}|{{ none_again is none }}
{{ a.b.c | default(5) }} {{ a['b'][1:] is defined }} {{ users | map(attribute='x.y') | map('default', 0) }}
{{ a.b }}
{{ [a] }}
{{ 'yes' if ports | select('gt', 5) else 'no' }} {{ selected | length }} {{ range(2) }} {{ nested.keys() }}
{{ [flag, lower, built, as_json, sum, same, same_again] }}
{{ [dumped, dumped_again, trimmed, stringed, picked] }}
{{ [ipv6, not_literal, tuples, slashes, list_block, total, spread] }}
{{ broken | default('d') }} {{ holds_broken is defined }}
{{ broken }}
{{ insists | default('d') }}
{{ circle | default('d') }}
{{ raw }} {{ via_raw }} {{ vars['label'] }} {{ optional.a == omit }}
{{ version }} {{ [version, big, weight, pair] }} {{ day }} {{ day is string }} {{ day | to_json }} {{ by_port }}
{{ hostvars.n2.ratio }} {{ hostvars.n2.codes }} {{ hostvars.n2.id + 1 }}
{% set _ = ports.append(3) %}{{ ports }} {% include 'part.j2' %}
{% for i in 'ab' %}{% set _ = ports.append(i) %}{{ ports }}{% endfor %}
{% import 'macros.j2' as m %}{{ m.pair() }}
{% import 'macros.j2' as m %}{{ m.pair() }} {{ label }}
{% macro pair() %}["a"]{% endmacro %}{{ label }} {{ pair() }}
{{ groups }} {{ group_names }} {{ hostvars.solo.group_names }} {{ inventory_hostname_short }} {{ ansible_managed | comment }}
{{ groups.database | map('extract', hostvars, 'peer') | join(' ') }} {{ hostvars.n2.ansible_host | default('unset') }}
{{ ports | ansible.builtin.to_json }} {{ 'a' is ansible.builtin.match('a') }} {{ 'n9' in hostvars }}
{{ 'host' | to_uuid }} {{ 1 | to_uuid(namespace='11111111-2222-3333-4444-555555555555') }}
{{ '{"b": 1.0, "10": [1e3, null]}' | from_json }} {{ 'a: [yes, 0644, 1.0]\n2: ~' | from_yaml }} {{ ports | from_yaml }}
{{ '{' | from_json }}
{% for s in ['n1', 'a longer seed é', 0, 7, 2 ** 40] %}{{ 60 | random(seed=s) }} {{ 100 | random(10, 5, s) }} {{ (2 ** 45) | random(seed=s) }} {{ 'abcde' | random(seed=s) }};{% endfor %}
{{ range(9) | shuffle(seed='n1') }} {{ range(700) | shuffle(seed=3) | first }}
{{ 'pässword' | password_hash('sha512', 'salt', rounds=1234) }} {{ 'pw' | password_hash('sha256', 'x.y/', rounds=1000) }}
{{ 'pw' | password_hash('sha512', 'salt') }}
{{ 'pw' | password_hash('sha512', 'bad salt') }}
{{ [[1], [1], 'a', 'A'] | unique }} {{ ['a', 'A'] | unique }} {{ ports | symmetric_difference([2, 3]) }} {{ ['a', 'x'] | difference('abc') }}
{{ ports | product('ab') }} {{ ports | permutations }} {{ 'abc' | combinations(2) }} {{ ports | zip_longest([0], fillvalue='-') }}
{{ users | subelements('keys') }} {{ users | rekey_on_member('name') }}
{{ 2 | pow(3) }} {{ 9 | root }} {{ 100 | log(10) }} {{ 1536 | human_readable }} {{ 5 | human_readable(true) }} {{ '1.5 MB' | human_to_bytes }} {{ 2 | human_to_bytes('K') }}
{{ ['/a', 'b/', 'c'] | path_join }} {{ ['a', '/b'] | path_join }} {{ '/a/b' | relpath('/a/c') }} {{ '/none/../x' | realpath }}
{{ 'HTTPS://u:p@Example.org:8443/a?b=1#c' | urlsplit }} {{ 'a/b' | urlsplit('hostname') }}
{{ '%Y-%m-%d %H' | strftime(86400, true) }} {{ ports | type_debug }} {{ label | type_debug == 'list' }} {{ version | type_debug }}
{{ '1.2' is version('1.2.0', '==', strict=true) }} {{ '1.10' is version_compare('1.9', '>') }} {{ ports is all }} {{ '/' is directory }}
{{ {'a': ports, 'b': ports, 'c': [nested, nested]} | to_nice_yaml }}{{ [ports, ports] | to_yaml(explicit_start=true) }}{{ nested | to_nice_yaml(explicit_start=true) }}
{{ 'a' | comment('c', beginning='<', end='>') }}
{{ lookup('template', 'part.j2', template_vars={'extra': 1}) }}{{ lookup('template', 'data.j2') }} {{ lookup('template', 'data.j2', convert_data=false) }}
[{{ lookup('file', 'key') }}] [{{ lookup('file', 'key', lstrip=true, rstrip=false) }}] {{ lookup('file', 'none', errors='ignore') is none }}
{{ lookup('file', 'none') }}
{{ lookup('vars', 'port') + 1 }} {{ lookup('vars', 'label', 'peer') }} {{ query('vars', 'broken', default=0) }} {{ lookup('vars', 'p{{ "ort" }}') }}
{{ lookup('first_found', ['none', 'key']) | basename }} {{ q('first_found', {'files': ['x', 'part.j2'], 'paths': 'a:templates'}) | map('basename') }} {{ q('first_found', 'x', skip=true) }}
{{ lookup('env', 'FIG_NOT_SET') }}|{{ lookup('env', 'FIG_NOT_SET', default='d') }} {{ lookup('items', [[1], 2]) }} {{ lookup('dict', nested) }} {{ lookup('list') }}
{{ lookup('password', 'secrets/kept') }} {{ lookup('password', '/dev/null length=9 chars=digits,ascii_lowercase', seed='s') }} {{ lookup('password', '/dev/null', seed='n1') }}
`);

const ADDRESSES = `['192.0.2.5', '192.0.2.5/24', '10.0.0.0/8', '10.0.0.255/24', '198.51.100.0/31', '198.51.100.1/30', '8.8.8.8/32',
  '172.16.1.1/255.255.0.0', '127.0.0.1', '169.254.3.1/16', '224.0.0.1', '255.255.255.0', 3221225985, '2001:DB8:0:0:1::1', '2001:db8::/64',
  'fe80::1/64', 'fd00::5/127', '::1', '::ffff:1.2.3.4', '1:0:2:3:4:5:6:7', 'name', '300.1.1.1', '1.2.3.4/33', 'fe80::1%eth0', '']`;
const QUERIES = `address host host/prefix ip/prefix ip_netmask cidr net subnet network network_netmask network_wildcard netmask hostmask
  broadcast prefix size size_usable version type bool int loopback link-local multicast unicast private public ipv6 wrap revdns
  0 1 -1 300 192.0.2.0/24`;

/** These need the collections ansible.utils and community.general. */
export const COLLECTION_CASES = [
  ...['', ...QUERIES.split(/\s+/)].map((query) => `{{ ${ADDRESSES} | map('ansible.utils.ipaddr', '${query}') }}`),
  ...['ipaddr', 'ipv4', 'ipv6', 'ipwrap'].map((name) => `{{ ${ADDRESSES} | ansible.utils.${name} }}`),
  ...lines(`
{% for q in ['first_usable', 'last_usable', 'range_usable', 'next_usable', 'previous_usable'] %}{{ ['10.0.0.1/24', '10.0.0.0/31', '10.0.0.1/32', 'fd00::/64'] | map('ansible.utils.ipaddr', q) }}{% endfor %}
{{ '10.0.0.0/24' | ansible.utils.ipaddr(5) }} {{ '10.0.0.0/24' | ansible.utils.ipaddr(-2) }} {{ '10.0.0.1/30' | ansible.utils.ipaddr('peer') }} {{ '2001:DB8::0:1' | ansible.utils.ipwrap }}
{{ '10.0.0.1' | ansible.utils.ipaddr('first_usable') }}
{{ nothing | ansible.utils.ipaddr }}
{{ '10.0.0.250/24' | ansible.utils.ipmath(10) }} {{ '10.0.0.9/8' | ansible.utils.nthhost(305) }} {{ '10.0.0.0/24' | ansible.utils.nthhost(-1) }} {{ '10.0.0.9/24' | ansible.utils.next_nth_usable(2) }}
{{ ['10.0.0.0/16' | ansible.utils.ipsubnet(20), '10.0.0.0/16' | ansible.utils.ipsubnet(20, -1), '10.0.9.9' | ansible.utils.ipsubnet(20), '10.0.0.9/24' | ansible.utils.ipsubnet] }}
{{ '10.0.0.0/16' | ansible.utils.network_in_network('10.0.3.0/24') }} {{ lookup('community.general.flattened', [1, [[2], 'a']], 3) }}
`),
];
