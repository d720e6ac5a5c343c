export { PipxPackages } from './packages.ts';
