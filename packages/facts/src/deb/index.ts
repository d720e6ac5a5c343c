export { DebArch } from './arch.ts';
export { DebPackage } from './package.ts';
export { DebPackages } from './packages.ts';
