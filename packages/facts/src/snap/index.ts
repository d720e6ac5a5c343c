export { SnapPackages } from './packages.ts';
