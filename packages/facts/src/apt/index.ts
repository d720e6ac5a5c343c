export { AptCandidate } from './candidate.ts';
export { AptKeys } from './keys.ts';
export { AptListsAge } from './lists-age.ts';
export { AptSimulation } from './simulation.ts';
export { AptSources } from './sources.ts';
