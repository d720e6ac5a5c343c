export { NpmPackages } from './packages.ts';
export { NpmUpdates } from './updates.ts';
