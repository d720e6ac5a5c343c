export { AptCandidate } from './candidate.ts';
export { AptListsAge } from './lists-age.ts';
export { AptSimulation } from './simulation.ts';
