export { NftablesTables } from './tables.ts';
