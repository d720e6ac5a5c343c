export { chain } from './chain.ts';
export { rule } from './rule.ts';
