export { PkgPackages } from './packages.ts';
