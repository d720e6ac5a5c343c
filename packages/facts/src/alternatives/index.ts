export { AlternativeGroup } from './group.ts';
