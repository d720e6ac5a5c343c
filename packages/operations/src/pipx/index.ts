export { ensurePath } from './ensure-path.ts';
export { packages } from './packages.ts';
export { upgradeAll } from './upgrade-all.ts';
