export type { NftablesElement, NftablesTable } from './listing.ts';
export { NftablesLive } from './tables.ts';
export { NftablesErrors, NftablesTrial } from './trial.ts';
