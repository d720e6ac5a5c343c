export { BrewCasks, BrewPackages } from './packages.ts';
export { BrewTaps } from './taps.ts';
