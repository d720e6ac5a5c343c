import type { Case } from '../support/case.ts';
import { ANSIBLE } from './ansible.ts';
import { EXPRESSIONS } from './expressions.ts';
import { FILTERS } from './filters.ts';
import { expressions, layouts, scopes } from './generated.ts';
import { METHODS } from './methods.ts';
import { STATEMENTS } from './statements.ts';
import { WHITESPACE } from './whitespace.ts';

export const WRITTEN: Record<string, Case[]> = {
  expressions: EXPRESSIONS,
  statements: STATEMENTS,
  filters: FILTERS,
  methods: METHODS,
  whitespace: WHITESPACE,
  ansible: ANSIBLE,
};

export const GENERATED: Record<string, Case[]> = {
  'generated-expressions': expressions(1, 1500),
  'generated-scopes': scopes(2, 200),
  'generated-layouts': layouts(3, 200),
};
