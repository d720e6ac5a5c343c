export { policy } from './policy.ts';
export { rule } from './rule.ts';
export { state } from './state.ts';
