export { CargoPackages } from './packages.ts';
