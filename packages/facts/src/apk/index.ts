export { ApkPackages } from './packages.ts';
export { ApkUpdates } from './updates.ts';
