import { describe, expect, test } from 'vitest';
import { render } from './support/case.ts';

class Host {
  readonly #name: string;
  readonly groups = ['web'];
  readonly data = { port: 80 };

  constructor(name: string) {
    this.#name = name;
  }

  get name() {
    return this.#name;
  }

  get broken() {
    throw new Error('not connected');
  }

  async getFact() {
    throw new Error('too late');
  }

  toString() {
    return this.#name;
  }
}

class Inventory {
  readonly #hosts = [new Host('a'), new Host('b')];

  get groups() {
    return { web: this.#hosts };
  }

  getGroup(name: string) {
    return name === 'web' ? this.#hosts : undefined;
  }

  [Symbol.iterator]() {
    return this.#hosts.values();
  }
}

const inventory = new Inventory();
const context = {
  inventory,
  host: inventory.groups.web[1],
  ports: new Map<unknown, unknown>([
    [443, 'https'],
    [80, 'http'],
    ['k', [1]],
  ]),
  key: Buffer.from([0xff]),
  dates: [new Date(0), new Date(0)],
  tags: new Set(['b', 'a']),
  when: new Date('2024-03-05T07:08:09Z'),
  later: new Date('2024-03-05T07:08:09.250Z'),
  numbers: [2.0, 0.5, -0, 2 ** 60, 1e21, 5n, 2n ** 70n, Number.NaN],
  sparse: { a: undefined, b: null, list: [undefined] },
  greet: (name: string, options?: { loud: boolean }) => (options?.loud ? name.toUpperCase() : name),
  counter: {
    step: 2,
    next(from: number) {
      return from + this.step;
    },
  },
};

test.each([
  ['{{ host.name }} {{ host["name"] }} {{ host.data.port }} {{ "web" in host.groups }} {{ host }}', 'b b 80 True b'],
  ['{{ host.data.get("x", 1) }} {{ host.data.x is defined }} {{ host.absent is defined }}', '1 False False'],
  [
    '{% for h in inventory if h != host %}{{ h.name }}{% endfor %} {{ inventory|length }} {{ host in inventory }}',
    'a 2 True',
  ],
  [
    '{{ inventory.groups.web|map(attribute="data.port")|list }} {{ inventory.getGroup("web").index(host) }}',
    '[80, 80] 1',
  ],
  ['{{ inventory.get_group("web")|join(",") }} {{ inventory.getGroup("db")|default("no") }}', 'a,b no'],
  [
    '{{ ports }} {{ ports[80] }} {{ ports.k }} {{ "80" in ports }}',
    "{443: 'https', 80: 'http', 'k': [1]} http [1] False",
  ],
  [
    '{{ tags }} {{ tags|sort }} {{ "a" in tags }} {{ tags|length }} {{ tags - {"a": 1}.keys() }}',
    "{'b', 'a'} ['a', 'b'] True 2 {'b'}",
  ],
  [
    '{{ when }} {{ later.isoformat() }} {{ when.year }} {{ when < later }}',
    '2024-03-05 07:08:09+00:00 2024-03-05T07:08:09.250000+00:00 2024 True',
  ],
  [
    '{{ when.strftime("%a %b %-d %I%p %j %F %%") }} {{ "{:%Y%m%d}".format(when) }} {{ when|to_json }}',
    'Tue Mar 5 07AM 065 2024-03-05 % 20240305 "2024-03-05T07:08:09+00:00"',
  ],
  ['{{ dates|unique|join }}', '1970-01-01 00:00:00+00:00'],
  ['{{ numbers }}', '[2, 0.5, 0, 1152921504606846976, 1e+21, 5, 1180591620717411303424, nan]'],
  ['{{ sparse.a is defined }} {{ sparse|list }} {{ sparse.list[0]|default("-") }}', "False ['b', 'list'] -"],
  ['{{ greet("a") }} {{ greet("a", loud=true) }} {{ counter.next(1.0) }}', 'a A 3'],
])('%s', (template, expected) => {
  expect(render({ template, context })).toBe(expected);
});

test.each([
  ['{{ key|b64encode }}', 'binary data'],
  ['{{ host.broken }}', 'not connected'],
  ['{{ host.getFact() }}', 'cannot wait for a promise'],
  ['{{ inventory }}', 'cannot be printed'],
  ['{{ host.nam }}', '"host" (Host) has no attribute "nam". Did you mean "name"?'],
  ['{{ sparse.list }}', 'undefined'],
  ['{{ greet(absent) }}', '"absent" is undefined'],
])('%s fails', (template, message) => {
  expect(() => render({ template, context })).toThrow(message);
});

describe("JavaScript's internals are out of reach", () => {
  const owners = [
    'host',
    'host.data',
    'host.groups',
    'host.name',
    'greet',
    'host.getFact',
    'ports',
    'when',
    'range',
    'namespace()',
    'cycler(1)',
    '1',
  ];
  test.each(['constructor', '__proto__', 'prototype', '__defineGetter__', 'valueOf', 'call'])('%s', (name) => {
    for (const owner of owners) {
      const ways = [
        `(${owner}).${name}`,
        `(${owner})['${name}']`,
        `(${owner})|attr('${name}')`,
        `[${owner}]|map(attribute='${name}')|first`,
      ];
      for (const way of ways) expect(render({ template: `{{ (${way}) is defined }}`, context }), way).toBe('False');
    }
    const template = `{{ ${name} is defined }} {{ '${name}' is filter }} {{ '${name}' is test }}`;
    expect(render({ template, options: { filters: {}, tests: {} } })).toBe('False False False');
  });

  test('a key named __proto__ stays a key', () => {
    const filters = { inspect: (value: object) => [Object.keys(value), 'x' in value] };
    expect(render({ template: '{{ {"__proto__": {"x": 1} }|inspect }}', options: { filters } })).toBe(
      "[['__proto__'], False]",
    );
  });
});

test("changes last for the render and never reach the caller's data", () => {
  const data = { list: [1], dict: { inner: [1] }, map: new Map([['k', [1]]]) };
  const before = structuredClone(data);
  const host = new Host('a');
  const template = `{% do list.append(2) %}{% do dict.inner.pop() %}{% do dict.update(z=1) %}{% do map.k.clear() %}
{%- do host.groups.append('db') %}{% do host.data.pop('port') %}{% do list|spoil %}{{ list }}{{ dict }}{{ map }}{{ host.groups }}{{ host.data }}`;
  const sample = {
    template,
    context: { ...data, host },
    options: { filters: { spoil: (list: number[]) => list.push(9) } },
  };
  const expected = "[1, 2]{'inner': [], 'z': 1}{'k': []}['web', 'db']{}";
  expect([render(sample), render(sample)]).toEqual([expected, expected]);
  expect(data).toEqual(before);
  expect([host.groups, host.data]).toEqual([['web'], { port: 80 }]);
});

test('data may refer to itself, and what is not read is not touched', () => {
  const ring: Record<string, unknown> = {
    name: 'r',
    get trap() {
      throw new Error('read');
    },
  };
  ring.all = [ring];
  expect(render({ template: '{{ ring.all[0].all[0].name }}', context: { ring } })).toBe('r');
});
