import type { Filters } from '../filters/filter.ts';
import { COLLECTION_FILTERS, COLLECTION_TESTS } from './collections.ts';
import { ENCODING_FILTERS } from './encodings.ts';
import { REGEX_FILTERS, REGEX_TESTS } from './regex.ts';
import { SCALAR_FILTERS, SCALAR_TESTS } from './scalars.ts';

/** Ansible's most used additions to Jinja2. None replaces one of Jinja2's own. */
export const ANSIBLE_FILTERS: Filters = {
  ...SCALAR_FILTERS,
  ...COLLECTION_FILTERS,
  ...ENCODING_FILTERS,
  ...REGEX_FILTERS,
};

export const ANSIBLE_TESTS: Filters = { ...SCALAR_TESTS, ...COLLECTION_TESTS, ...REGEX_TESTS };
