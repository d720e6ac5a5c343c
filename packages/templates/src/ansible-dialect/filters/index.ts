import { yamlFilters } from '../../ansible/encodings.ts';
import type { Filter } from '../../filters/filter.ts';
import { BUILT_IN, builtIns } from '../../filters/library.ts';
import type { Dialect } from '../../runtime/dialect.ts';
import type { Controller } from '../variables.ts';
import { ADDRESS_FILTERS } from './addresses.ts';
import { LIST_FILTERS } from './lists.ts';
import { MATHS_FILTERS } from './maths.ts';
import { PASSWORD_FILTERS } from './passwords.ts';
import { PATH_FILTERS } from './paths.ts';
import { RANDOM_FILTERS } from './python-random.ts';
import { DIALECT_TESTS } from './tests.ts';
import { valueFilters } from './values.ts';

const addresses = [...builtIns(ADDRESS_FILTERS)].flatMap(([name, run]) =>
  ['', 'ansible.utils.', 'ansible.netcommon.'].map((collection): [string, Filter] => [collection + name, run]),
);
const FILTERS = [
  ...BUILT_IN.filter,
  ...addresses,
  ...builtIns(
    LIST_FILTERS,
    MATHS_FILTERS,
    PASSWORD_FILTERS,
    PATH_FILTERS,
    RANDOM_FILTERS,
    yamlFilters({ anchors: true }),
  ),
];
const TESTS = new Map([...BUILT_IN.test, ...builtIns(DIALECT_TESTS)]);

const libraries = new WeakMap<Controller, Dialect['library']>();

/** Jinja2's filters and tests, with those that Ansible adds or replaces. */
export function libraryFor(controller: Controller): Dialect['library'] {
  const library = libraries.get(controller) ?? {
    filter: new Map([...FILTERS, ...builtIns(valueFilters(controller))]),
    test: TESTS,
  };
  libraries.set(controller, library);
  return library;
}
