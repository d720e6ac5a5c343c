import { lstatSync, type Stats, statSync } from 'node:fs';
import { SCALAR_TESTS } from '../../ansible/scalars.ts';
import type { Filter, Filters } from '../../filters/filter.ts';
import { fail } from '../../template-error.ts';
import { asText } from '../../values/markup.ts';
import { str } from '../../values/print.ts';
import { takes } from '../../values/signature.ts';
import { listOf, NO_KEYWORDS, truthy, type Value } from '../../values/value.ts';

// Versions of these shapes are ordered by their numbers in every scheme. The rules for suffixes differ.
const SCHEMES = new Map([
  ['loose', /^/],
  ['strict', /^\d+\.\d+(\.\d+)?$/],
  ['semver', /^\d+\.\d+\.\d+$/],
  ['semantic', /^\d+\.\d+\.\d+$/],
]);

const version: Filter = (value, args, keywords, library) =>
  takes('version operator? strict? version_type?', (_, other, operator = 'eq', strict = null, type = null) => {
    const scheme = truthy(strict) ? 'strict' : type === null ? 'loose' : asText(type);
    const shape = SCHEMES.get(scheme) ?? fail(`The version_type ${scheme} is not supported.`);
    const [a = null, b = null] = [value, other].map((each): Value => {
      if (!shape.test(str(each)))
        fail(`With the ${scheme} scheme, only plain numbers are supported: not ${str(each)}.`);
      return scheme === 'strict' ? str(each).replace(/^\d+\.\d+$/, '$&.0') : each;
    });
    return (SCALAR_TESTS.version as Filter)(a, [b, operator], NO_KEYWORDS, library);
  })(value, args, keywords);

/** The tests that Ansible has beyond those of every dialect. A path is one on the controller. */
export const DIALECT_TESTS: Filters = {
  version,
  version_compare: version,
  any: takes('', (items) => listOf(items).some(truthy)),
  all: takes('', (items) => listOf(items).every(truthy)),
  abs: takes('', (path) => asText(path).startsWith('/')),
  exists: path(statSync, () => true),
  file: path(statSync, (stats) => stats.isFile()),
  directory: path(statSync, (stats) => stats.isDirectory()),
  link: path(lstatSync, (stats) => stats.isSymbolicLink()),
};

function path(look: (path: string) => Stats, test: (stats: Stats) => boolean): Filter {
  return takes('', (value) => {
    const name = asText(value);
    try {
      return test(look(name));
    } catch {
      return false;
    }
  });
}
