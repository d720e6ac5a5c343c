import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { formatOf } from './format.ts';

const RUNS = { seed: Number(process.env.FIG_TEST_SEED ?? 15), numRuns: Number(process.env.FIG_TEST_RUNS ?? 200) };

const pieces = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
const AWKWARD = [...'ab1 \'"\\$#;:=%`{}[],&*!|>-é😀\t\n', 'no', 'on', '${x}', ' # ', '0o7', '1e3', '\\n', 'E_ALL'];
const text = fc.oneof(pieces(...AWKWARD), pieces(...'ab1 \n'), fc.string({ unit: 'binary', maxLength: 4 }));
const name = fc.constantFrom('a', 'b', 'c', 'd');
const key = fc.oneof({ weight: 5, arbitrary: name }, { weight: 1, arbitrary: pieces(...AWKWARD) });
const scalar = fc.oneof(text, fc.integer(), fc.boolean(), fc.constantFrom(1.5, 1e-7, 2e21));
const table = (value, keys = key) => fc.dictionary(keys, value, { maxKeys: 3, noNullPrototype: true });
const nested = (leaf, depth = 3) =>
  depth === 0
    ? leaf
    : fc.oneof(leaf, fc.array(nested(leaf, depth - 1), { maxLength: 3 }), table(nested(leaf, depth - 1)));
const withNull = fc.oneof(scalar, fc.constantFrom(null, 1, 2));

const isTable = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const merge = (old, wanted) =>
  isTable(old) && isTable(wanted)
    ? { ...old, ...Object.fromEntries(Object.entries(wanted).map(([name, value]) => [name, merge(old[name], value)])) }
    : wanted;

/** The path of some key in a value, chosen by `picks`. */
function keyIn(value, [pick, ...picks]) {
  const keys = isTable(value) ? Object.keys(value) : [];
  if (pick === undefined || keys.length === 0) return [];
  const chosen = keys[pick % keys.length];
  return [chosen, ...keyIn(value[chosen], picks)];
}

/**
 * `write` puts a value under the key `mid`, between lines that no edit may touch. The edit must read back, change nothing
 * the second time, and leave those lines alone, with either line end and with or without a BOM.
 */
function holds(format, values, write, { before, after, wanted = values, mayRefuse = /^$/, read = format.read }) {
  let refused = 0;
  const cases = fc.tuple(values, wanted, fc.array(fc.nat(), { maxLength: 3 }), fc.nat(), fc.boolean(), fc.boolean());
  fc.assert(
    fc.property(cases, ([old, value, picks, style, crlf, bom]) => {
      const saved = (lines) => (crlf ? lines.replaceAll('\n', '\r\n') : lines);
      const [head, tail] = [(bom ? '\ufeff' : '') + saved(before), saved(after)];
      const original = head + saved(write(old, style)) + tail;
      const path = ['mid', ...keyIn(read(original).mid, picks)];
      const removed = structuredClone(read(original));
      delete path.slice(0, -1).reduce((inner, step) => inner[step], removed)[path.at(-1)];
      for (const [set, unset, expected] of [
        [{ mid: value }, [], merge(read(original), { mid: value })],
        [{}, [path], removed],
      ]) {
        let edited: string;
        try {
          edited = format.edit(original, set, unset);
        } catch (error) {
          expect(error.message).toMatch(mayRefuse);
          refused++;
          continue;
        }
        expect(read(edited)).toEqual(expected);
        expect(format.edit(edited, set, unset)).toBe(edited);
        expect(edited.slice(0, head.length)).toBe(head);
        expect(edited.slice(head.length)).toContain(tail);
        expect(edited).not.toMatch(crlf ? /(?<!\r)\n/ : /\r\n/);
      }
    }),
    RUNS,
  );
  expect(refused).toBeLessThan(RUNS.numRuns / 2);
}

test('JSON', async () => {
  const write = (value, style) => {
    const lines = JSON.stringify(value, null, ['', 2, '\t'][style % 3]);
    return `  "mid": ${style % 2 ? lines.replaceAll('\n', ' // note, ]\n') : lines},\n`;
  };
  holds(await formatOf('json'), nested(withNull), write, {
    before: '// top\n{\n  "big" : 9007199254740993, /* kept */\n',
    after: '  // next\n  "last":[1.0,  2]\n}\n',
  });
});

describe.each(['1.1', '1.2'] as const)('YAML, read back as version %s', (version) => {
  test('holds', async () => {
    const write = (mid, style) =>
      stringify(
        { mid },
        {
          version: '1.1',
          compat: 'core',
          indent: 2 + (style % 3),
          indentSeq: style % 2 === 0,
          lineWidth: style % 5 ? 0 : 30,
        },
      );
    const flow = (mid) => `mid: ${JSON.stringify(mid, null, 1).replaceAll('\n', ' # note\n  ')}\n`;
    // The library's own writer is not exact for every text, so the old values are tamer than the new.
    const tame = fc.oneof(pieces(...'ab1:#\'"', 'a b', 'a\nb'), fc.integer(), fc.constantFrom(null, 1, 2));
    holds(await formatOf('yaml'), nested(tame), (mid, style) => (style % 7 ? write(mid, style) : flow(mid)), {
      before: '# top\n---\nbase: &base {x:   1}  # kept\n',
      after: '# next\nlast:\n    <<: *base\n    list: [ a,b ]\n',
      wanted: nested(withNull),
      read: (source) => parse(source.replace('\ufeff', ''), { version, merge: true, logLevel: 'error' }),
    });
  });
});

test('TOML', async () => {
  const quoted = (value) => JSON.stringify(value).replaceAll('\x7f', '\\u007f');
  const inline = (value, gap) => {
    if (Array.isArray(value)) return `[${gap}${value.map((item) => inline(item, '')).join(`,${gap}`)}${gap}]`;
    return isTable(value) ? `{${pairs(value, [], 0).join(', ')}}` : quoted(value);
  };
  const pairs = (value, prefix, style) =>
    Object.entries(value).flatMap(([name, inner]) =>
      style % 2 && isTable(inner) && Object.keys(inner).length > 0
        ? pairs(inner, [...prefix, name], style)
        : `${[...prefix, name].map(quoted).join('.')} = ${inline(inner, style % 5 > 2 ? ' # note\n  ' : '')}`,
    );
  const isSection = (value) => isTable(value) || (Array.isArray(value) && value.length > 0 && value.every(isTable));
  const sections = (value, path, style) =>
    [value].flat().flatMap((item) => {
      const own = Object.entries(item).filter(([, inner]) => !isSection(inner) || style % 7 === 0);
      const inner = Object.entries(item).filter(([name]) => !own.some(([other]) => other === name));
      const header = path.map(quoted).join('.');
      const implied = own.length === 0 && inner.length > 0 ? [] : `[${header}]`;
      return [
        Array.isArray(value) ? `[[${header}]]` : implied,
        pairs(Object.fromEntries(own), [], style),
        inner.flatMap(([name, each]) => sections(each, [...path, name], style)),
      ].flat();
    });
  const write = (mid, style) =>
    `${(isSection(mid) && style % 3 ? sections(mid, ['mid'], style) : pairs({ mid }, [], style)).join('\n')}\n`;
  holds(await formatOf('toml'), nested(scalar), write, {
    before: '# top\nbig   = 9_007_199_254_740_993 # kept\n',
    after: "\n# next\n[last]\nday = 2020-01-02\ntext = '''\n[mid]\n'''\n",
  });
});

const noControls = (arbitrary) => arbitrary.filter((value) => !/[^\P{Cc}\t\n]/u.test(value));

test.each(['plain', 'mysql', 'php', 'systemd', 'git', 'python'])('INI for %s', async (dialect) => {
  const repeated = (value) => fc.oneof(value, value, fc.uniqueArray(value, { minLength: 2, maxLength: 3 }));
  const write = (keys, style) =>
    `[mid]\n${Object.entries(keys)
      .flatMap(([name, value]) => [value].flat().map((item) => `${name}${['=', ' = ', '\t= '][style % 3]}${item}\n`))
      .join(style % 2 ? '; note\n' : '')}`;
  const word = fc.constantFrom('x', 'y', '/z');
  holds(await formatOf('ini', 'app.ini', dialect), table(repeated(word), name), write, {
    before: '; top\n[first]\na   =   1\n\n',
    after: '\n; next\n[last]\na=2\na=3\n',
    wanted: table(repeated(fc.oneof(word, word, noControls(text))), name),
    mayRefuse: ['mysql', 'php', 'git'].includes(dialect) ? /is repeated/ : /is repeated|cannot hold/,
  });
});

test.each(['sh', 'systemd', 'dotenv', 'docker'])('env for %s', async (dialect) => {
  const old = fc.constantFrom('', 'x', '"x y"', "'x'", '$OTHER', ...(dialect === 'docker' ? [] : ['"two\nlines"']));
  holds(await formatOf('env', 'app.env', dialect), old, (value, style) => (style % 4 ? `mid=${value}\n` : ''), {
    before: '# top\nFIRST="a b"\n\n',
    after: '# next\n  LAST=$FIRST\n',
    wanted: noControls(text),
    mayRefuse: dialect === 'sh' || dialect === 'systemd' ? /^$/ : /cannot hold/,
  });
});
