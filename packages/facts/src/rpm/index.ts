export { RpmKeys } from './keys.ts';
export { RpmPackage } from './package.ts';
export { RpmPackages } from './packages.ts';
export { RpmProviders } from './providers.ts';
