export { PipPackages } from './packages.ts';
