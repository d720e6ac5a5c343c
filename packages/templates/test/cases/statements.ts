import { DATA, lines } from '../support/case.ts';

const FILES = {
  x: '[{{ x|default("no x") }}]',
  'sub/y': 'y{% include "x" %}',
  sets: '{% set leaked = 1 %}{% set n = 0 %}',
  loop: '{{ loop is defined }}',
  broken: 'partial{% if %}',
  endless: '{% include "endless" %}',
  'includes-absent': '{% include "absent" %}',
  lib: `text{% macro hi(who) %}hi {{ who }}{% endmacro %}{% macro sees() %}{{ n is defined }}{% endmacro %}
{% set version = 2 %}{% set _private = 1 %}{% set shared = [] %}{% import 'x' as other %}`,
  base: '<{{ title|default("") }}{% block head %}h{% endblock %}|{% block body %}b{% block inner %}i{% endblock %}{% endblock %}>',
  middle: '{% extends "base" %}{% block head %}m{{ super() }}{% endblock %}',
  strict: '{% block must required %} {# filled later #} {% endblock %}',
  'cycle-a': '{% extends "cycle-b" %}',
  'cycle-b': '{% extends "cycle-a" %}',
};

export const STATEMENTS = lines(
  `
{% if no %}a{% elif zero %}b{% elif xs %}c{% else %}d{% endif %}{% if no %}a{% elif no %}b{% endif %}{% if yes: %}e{% endif %}
{% if yes %}a
{% if yes %}a{% endfor %}
{% if yes %}a{% else %}b{% else %}c{% endif %}
{% if no %}{% elseif yes %}{% endif %}
{% endif %}
{% switch n %}{% endswitch %}
{% %}
{% if no %}{{ n|nosuch }}{% endif %}{{ n|nosuch if no else 'ok' }}
{% for x in [] %}{{ x|nosuch }}{% endfor %}
{% for x in xs %}{{ loop.index }}{{ loop.index0 }}{{ loop.revindex }}{{ loop.revindex0 }}{{ loop.first }}{{ loop.last }}{{ loop.length }}{{ loop.depth }} {% endfor %}
{% for x in xs if x > 1 %}{{ loop.index }}/{{ loop.length }}{{ ',' if not loop.last }}{% endfor %}
{% for x in xs %}{{ loop.previtem|default('-') }}{{ x }}{{ loop.nextitem|default('-') }} {% endfor %}
{% for u in users %}{% if loop.changed(u.role) %}[{{ u.role }}]{% endif %}{{ u.name }}{% endfor %}
{% for a in nested %}{% set outer = loop %}{% for b in a %}{{ outer.index }}.{{ loop.index }} {% else %}none{% endfor %}{{ loop.index }}{% endfor %}
{% for a in xs %}{% for b in xs if loop.first %}{{ b }}{% endfor %}{% endfor %}
{% for k, v in d.items() %}{{ k }}={{ v }} {% endfor %}{% for c in 'é😀' %}[{{ c }}]{% endfor %}{% for x in 1, 2 %}{{ x }}{% endfor %}
{% for a, (b, c) in [(1, (2, 3))] %}{{ a }}{{ b }}{{ c }}{% endfor %}{% for (a, b) in ['xy'] %}{{ b }}{% endfor %}
{% for k, v in {'key': 1} %}{% endfor %}
{% for a, b in nested %}{% endfor %}
{% for x in n %}{% endfor %}
{% for x in nothing %}{% endfor %}
{% for x in nope %}{% endfor %}
{% for x in xs %}{% endfor %}{{ x }}
{% for loop in xs %}{% endfor %}
{% for x in xs if x > 5 %}a{% else %}empty{% endfor %}
{% for t in tree recursive %}{{ loop.depth }}{{ t.name }}({{ loop(t.children) }}){% else %}.{% endfor %}
{% for t in tree %}{{ loop(t.children) }}{% endfor %}
{% set seen = [] %}{% for x in [1, 2, 1, 3, 2] if x not in seen %}{% do seen.append(x) %}{{ x }}{% endfor %}
{% for x in xs %}{% if x == 3 %}{% do xs.append(9) %}{% endif %}{{ x }}{% endfor %}
{% for k in d %}{% do d.update({k ~ k: 1}) %}{% endfor %}
{% for x in range(9) %}{% if x == 1 %}{% continue %}{% elif x == 4 %}{% break %}{% endif %}{{ x }}{% endfor %}
{% for x in xs %}{% break %}{% else %}else{% endfor %}
{% break %}
{% set g = xs|select('odd') %}{{ g|first }} {{ g|list }} {{ g|list }} {{ 'true' if g }}
{% set t = 0 %}{% for x in xs %}{% set t = t + x %}{{ t }}{% endfor %}{{ t }}
{% for x in xs %}{% if loop.first %}{% set t = 'a' %}{% endif %}{{ t|default('-') }}{% endfor %}
{% if yes %}{% set t = 1 %}{% endif %}{{ t }}{% if no %}{% set n = 1 %}{% endif %}{{ n }}
{% set n = n + 1 %}{{ n }}{% set t = none %}{{ t }}{% for x in [none] %}{{ x }}{% endfor %}
{% for x in [1] %}{{ n|default('unset') }}{% endfor %}{% set n = 1 %}
{{ n }}{% for x in [1] %}{{ n }}{% endfor %}{% set n = 1 %}
{% set a, b = 1, 2 %}{% set a, b = b, a %}{{ a }}{{ b }}{% set c = 1, %}{{ c }}
{% set a, b = 1 %}
{% set d.x = 1 %}
{% set true = 1 %}
{% set t = nope %}ok{{ t is defined }}
{% set ns = namespace() %}{% set ns.a %}x{% endset %}{{ ns.a }}{{ ns.b is defined }}
{% set t | trim | upper %} a{{ n }} {% set inner = 1 %}{% endset %}[{{ t }}]{{ inner is defined }}
{% set t | int %}4{% endset %}{{ t + 1 }}
{% with n = 1, m = n %}{{ n }}{{ m }}{% set t = 1 %}{% endwith %}{{ n }}{{ t is defined }}{% with %}x{% endwith %}
{% filter upper|replace('A', '4') %}a{{ s }}{% endfilter %}{% filter indent(2, true) %}a⏎b{% endfilter %}
{% filter length %}abc{% endfilter %}
{% autoescape false %}{{ '<' }}{% endautoescape %}{% print n %}
{% macro m(a, b=a ~ '!', c=n) %}{{ a }}{{ b }}{{ c }}{% endmacro %}{{ m(1) }} {{ m(1, none) }} {{ m(c=3, a=2) }} {{ m(*[1, 2], **{'c': 0}) }}
{% macro m(n) %}{{ n is defined }}{% endmacro %}{{ m() }} {{ m }} {{ m.name }} {{ m.arguments }} {{ m.catch_kwargs }}
{% macro m(a) %}{{ a }}{% endmacro %}{{ m() }}
{% macro m(a) %}{% endmacro %}{{ m(1, 2) }}
{% macro m(a) %}{% endmacro %}{{ m(b=2) }}
{% macro m(a) %}{% endmacro %}{{ m(1, a=2) }}
{% macro m(a=1, b) %}{% endmacro %}
{% macro m(a) %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ m(1, 2, 3, z=4) }}{{ m(1) }}
{% macro f(k) %}{{ 1 if k < 2 else k * f(k - 1)|int }}{% endmacro %}{{ f(20) }}
{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}
{% set t = 1 %}{% macro m() %}{{ t }}{% set t = 5 %}{{ t }}{% endmacro %}{% set t = 2 %}{{ m() }}{{ t }}
{% macro m() %}{{ x is defined }}{% endmacro %}{% for x in [1] %}{{ m() }}{% endfor %}
{{ m() }}{% macro m() %}{% endmacro %}
{% macro m(a=n, b=c, c=1) %}{% set n = 0 %}{{ a }}{{ n }}{{ b is defined }}{% endmacro %}{{ m() }}
{% macro m(caller=none) %}{{ caller() if caller else '-' }}{% endmacro %}{{ m() }}{% call m() %}c{% endcall %}
{% macro outer() %}{% call inner() %}({{ caller is defined }}){% endcall %}{% endmacro %}{% macro inner() %}{{ caller() }}{% endmacro %}{% call outer() %}x{% endcall %}
{% set ns = namespace(all=[]) %}{% for x in xs %}{% macro m() %}{{ x }}{% endmacro %}{% do ns.all.append(m()) %}{% endfor %}{{ ns.all }}
{% for x in xs %}{% set t %}{% if x == 1 %}{% continue %}{% endif %}{{ x }}{% endset %}{{ t }}{% endfor %}
{% for x in xs %}{{ loop.length }}{% do xs.pop() %}{{ loop.length }}{% endfor %}
{% for x in xs %}{{ loop.length }}{{ x }}{% if loop.first %}{% do xs.append(0) %}{% endif %}{% endfor %}
{% macro a() %}{{ b() }}{% endmacro %}{% macro b() %} b {% endmacro %}{{ a()|trim }}{{ a() + '<' }}
{% macro box(t) %}<{{ t }}>{{ caller() }}</{{ t }}>{% endmacro %}{% for x in xs %}{% call box('b') %}{{ x }}{{ loop.index }}{% endcall %}{% endfor %}
{% macro each(items) %}{% for i in items %}{{ caller(i) }}{% endfor %}{% endmacro %}{% call(v, w='!') each(xs) %}{{ v }}{{ w }}{% endcall %}
{% macro m() %}{{ caller() if caller is defined else 'alone' }}{% endmacro %}{{ m() }}
{% macro m() %}{% endmacro %}{% call m() %}{% endcall %}
{% call n %}{% endcall %}
{% set x = 1 %}{% include 'x' %}{% with x = 2 %}{% include 'x' %}{% endwith %}{% include 'x' without context %}
{% include 'sets' %}{{ leaked is defined }}{{ n }}
{% include 'absent' %}
{% include 'absent' ignore missing %}{% include ['absent', 'x'] %}{% include ['absent'] ignore missing with context %}{% include 'sub/' ~ 'y' %}
{% include nope %}
{% include 'includes-absent' ignore missing %}
a{% include 'broken' %}b
{% include 'endless' %}
{% for x in xs %}{% include 'loop' %}{% endfor %} {% for x in xs %}{{ loop.index }}{% include 'loop' %}{% endfor %}
{% import 'lib' as lib %}{{ lib.hi('a') }} {{ lib.version }} {{ lib._private is defined }} {{ lib.sees() }} [{{ lib }}] {{ lib.other is defined }}
{% import 'lib' as lib with context %}{{ lib.sees() }}
{% from 'lib' import hi as hello, version, sees with context %}{{ hello(1) }}{{ version }}{{ sees() }}
{% from 'lib' import absent %}{{ absent is defined }}
{% from 'lib' import absent %}{{ absent }}
{% from 'lib' import _private %}
{% import 'lib' as a %}{% import 'lib' as b %}{% do a.shared.append(1) %}{{ b.shared }}
{% extends 'base' %}
before{% extends 'base' %}dropped{{ nope }}{% block head %}H{{ super() }}{% endblock head %}
{% extends 'middle' %}{% block head %}{{ super() }}+{{ super.super() }}{% endblock %}{% block inner %}I{% endblock %}
{% extends 'base' %}{% set title = 'T' %}{% macro m() %}M{% endmacro %}{% block body %}{{ title }}{{ m() }}{{ self.head() }}{% endblock %}
{% extends 'base' %}{% set t %}kept{% endset %}{% include 'x' %}{% block body %}{{ t }}{% endblock %}
{% if no %}{% extends 'base' %}{% endif %}own{% block head %}h{% endblock %}
{% extends 'base' if yes else 'middle' %}{% if no %}{% block head %}always{% endblock %}{% endif %}
{% extends 'base' %}{% extends 'base' %}
{% for x in xs %}{% extends 'base' %}{% endfor %}
{% extends 'absent' %}
{% extends 'cycle-a' %}
{% block a %}{% endblock %}{% block a %}{% endblock %}
{% block a %}{% endblock b %}
{% block a %}{{ super() }}{% endblock %}
{% for x in xs %}{% block a %}{{ x is defined }}{% endblock %}{% block b scoped %}{{ x }}{{ loop.index }}{% endblock %}{% endfor %}
{% block a %}{% set t = 1 %}{% endblock %}{{ t is defined }}{{ self.a() }}
{% extends 'strict' %}{% block must %}ok{% endblock %}
{% extends 'strict' %}
{% block a required %}text{% endblock %}
{# a {{ nope }} {% if %} #}b{# ⏎ #}c #} %} }}
{# never closed
{% raw %}{{ a }}{% if %}{# c #}{% raw %}{% endraw %}
{% raw %}never closed
`,
  { context: DATA, files: FILES },
);
