export { FlatpakPackages } from './packages.ts';
