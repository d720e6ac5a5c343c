import fc from 'fast-check';

const words = (text) => text.trim().split(/\s+/);
const lines = (items, line) => items.map(line).join('\n');
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 5, numRuns });
const soup = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((all) => all.join(''));

const SCALARS = words(`
  yes Yes YES yEs no on On off y n Y N true True TRUE tRUE false ~ null Null NULL None 0 -0 +1 007 0644 0o644 089 0x1F 0X1F
  -0x1f 0b101 1_000 1__0 _1 1:30 22:22 1:60 80:80 -1:2:3 1:30.5 1. 1.10 -1.5 .5 -.5 1e3 1.0e3 1.0e+3 1.5E-2 1.2.3 10.0.0.1
  2024-01-31 2024-1-3 2024-01-31T10:20:30 a#b a:b 9007199254740991 True1 1j é日本`);
const PYTHON = [
  ...SCALARS,
  ...String.raw`'a' | "a b" | 'a' "b" | '''a''' | r'\d' | u'é' | b'x' | 'a\nb\t\x41\u00e9\101\d\\' | '\x' | 'open | it's | "" | 00 | 0_0
    | [] | [1, 'a', [True, None],] | [a, b] | [1 2] | [,] | (1) | (1,) | () | 1, 2 | 1, | a, b | {} | {'a': 1, "b": [2.5]} | {1: 2}
    | {a: 1} | {"a": true} | - 1 | --1 | 1 # note | text # note | 'a' # note | 1 ; note | a=b | 1+1 | /usr/bin/python3 | C:\temp |`
    .split('|')
    .map((text) => text.trim()),
];

// Forests of groups with several parents, priorities, and the same keys set at every level and in every kind of file.
function tangle() {
  const keys = fc.subarray(['a', 'b', 'c']);
  const earlier = fc.uniqueArray(fc.nat(30), { maxLength: 2 });
  const group = fc.record({
    parents: earlier,
    priority: fc.option(fc.integer({ min: -2, max: 3 }), { freq: 2 }),
    inline: keys,
    file: keys,
  });
  const groups = sample(group, 40).map((each, at) => ({
    ...each,
    name: `g${(at * 17) % 40}`,
    parents: each.parents.filter((parent) => parent < at),
  }));
  const hosts = sample(
    fc.record({ joins: fc.uniqueArray(fc.nat(39), { maxLength: 3 }), own: fc.subarray(['c']) }),
    150,
  );
  const ini = groups.map(({ name, priority, inline }, at) =>
    [
      `[${name}:children]`,
      ...groups.filter(({ parents }) => parents.includes(at)).map((child) => child.name),
      `[${name}]`,
      ...hosts.flatMap(({ joins, own }, n) =>
        joins.includes(at) ? `h${n} ${own.map((key) => `${key}=own-${name}`)}` : [],
      ),
      `[${name}:vars]`,
      ...inline.map((key) => `${key}=inline-${name}`),
      priority === null ? '' : `ansible_group_priority=${priority}`,
    ].join('\n'),
  );
  const files = groups
    .filter((_, at) => at % 3 === 0)
    .map(({ name, file }) => [`group_vars/${name}.yml`, lines(file, (key) => `${key}: file-${name}`)]);
  return {
    hosts: `h[0:149]\n${ini.reverse().join('\n')}`,
    'group_vars/all': 'a: file-all',
    ...Object.fromEntries(files),
  };
}

const numberLike = sample(soup([...'0011789', '_', '.', ':', 'e', '+', '0x1', '0b1'], 5), 1500).filter(
  (text) => !/:$|e\+?[\d_]{3}/.test(text),
);
const literalLike = sample(soup([...`[](),,10.- '"`, "'a'", 'None', '\\', '#'], 7), 3000).filter(
  (text) => !text.includes('...'),
);

/** Each case is a folder's files. The inventory is the first, or the folder that holds it. */
export const CASES = {
  'INI sections, ranges and ports': {
    hosts: String.raw`
# comment
; comment
lone.example.com
both
10.0.0.[1:3]
[web]   # comment
both x=1 y="two words" z='"5"' w=a\ b v="q\"r\n" u=a#b
www[01:12:5].example.com:2222 role=front
db-[y:B]-[:1]
[2001:db8::1]:2200
2001:db8::2
deploy@box:22
	tabbed	a=1	b=
late
[db]
both x=2
late:23
[empty]
[dc-1:children]
web # comment
later
[later:hosts]
one ansible_host=192.0.2.1 ansible_port=22
[dc-1:vars]
spaced  =  a value
[all:vars]
spaced=all
[ungrouped:vars]
alone=True
`,
  },
  'a plain list': { 'servers.txt': 'a\n\nb:2222\n  c.example.com  # note\n' },
  'INI literals': {
    'hosts.ini': [
      `h ${SCALARS.map((text, at) => `own${at}=${text}`)
        .filter((word) => !/#|1j/.test(word))
        .join(' ')}`,
      '[all:vars]',
      lines([...PYTHON.filter((text) => text !== '1j'), ...literalLike, ...numberLike], (text, at) => `v${at}=${text}`),
    ].join('\n'),
  },
  'YAML scalars': {
    'hosts.yml': `all:\n  hosts: h\n  vars:\n${lines([...SCALARS, ...numberLike], (text, at) => `    v${at}: ${text}\n    q${at}: '${text}'`)}`,
  },
  'YAML nesting, anchors and tags': {
    'site.yaml': `
---
all:
  vars:
    base: &base {a: 1, b: [x, y]}
    other: &other {a: 2, c: 3}
    merged: {b: own, <<: [*base, *other]}
    text: |
      two
      lines
    folded: >-
      one
      line
    typed: [!!str 5, !!int "5", !!float "1.5", !!bool "yes", !!null ""]
    ports: {80: http}
  hosts:
    top:
  children:
    web:
      hosts:
        web[1:2]: *base
        "[::1]:2222": {<<: *other, d: 4}
      children:
        canary:
          hosts: {web1: {a: 9}}
          vars: {level: canary}
      vars: {level: web, twice: 1, twice: 2}
    none:
outside:
  children: canary
  hosts:
  vars: {level: outside, ansible_group_priority: 10}
`,
  },
  JSON: {
    'hosts.json': '{\n\t"web": {"hosts": {"a": {"n": 1e3, "s": "yes"}, "b": null}, "vars": {"k": [1, {"x": null}]}}\n}',
  },
  'YAML without an extension': { production: '# hosts\nweb:\n  hosts:\n    a:\n' },
  'group_vars and host_vars': {
    'hosts.ini':
      '[web]\na own=inline kept=inline\nb.example.com\n[web:vars]\nx=inline\ny=inline\n[db]\nc\n[top:children]\nweb',
    'group_vars/all.yml': 'x: all\nmap: {a: 1}\nansible_group_priority: 3',
    'group_vars/all.json': '{"shadowed": true}',
    'group_vars/top': 'kept: top\nmap: {b: 2}',
    'group_vars/web/10-a.yml': 'order: first\nfirst: 1',
    'group_vars/web/20/deep.json': '{"order": "second", "deep": 1}',
    'group_vars/web/30': 'order: third',
    'group_vars/web/.hidden.yml': 'hidden: 1',
    'group_vars/web/backup.yml~': 'backup: 1',
    'group_vars/web/README.md': 'not: read',
    'group_vars/web/old.d/x.yml': 'old: 1',
    'group_vars/db.yaml': '---\n# nothing\n',
    'group_vars/absent.yml': '][',
    'host_vars/a.yml': 'own: file',
    'host_vars/b.example.com/main.yml': 'own: folder',
  },
  'a folder of inventories': {
    'inventory/10-hosts': '[web]\na x=1\n[web:vars]\nv=1',
    'inventory/20-more.yml': 'web:\n  hosts: {a: {x: 2}, b: }\n  vars: {v: 2}',
    'inventory/sub/30': '[top:children]\nweb',
    'inventory/notes.md': 'not a host',
    'inventory/group_vars/top.yml': 'from: top',
  },
  'a script without _meta': {
    'cloud.sh': `#!/bin/sh
[ "$1" = --list ] || { echo "{\\"asked\\": \\"$2\\"}"; exit; }
echo '{"web": ["a", "b"], "top": {"hosts": ["c"], "children": ["web"], "vars": {"v": 1}}}'`,
  },
  'depth and priority': tangle(),
};
