export { IptablesChains } from './chains.ts';
export { IptablesRules } from './rules.ts';
