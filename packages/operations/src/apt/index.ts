export { deb } from './deb.ts';
export { distUpgrade } from './dist-upgrade.ts';
export { key } from './key.ts';
export { packages } from './packages.ts';
export { ppa } from './ppa.ts';
export { repo } from './repo.ts';
export { update } from './update.ts';
export { upgrade } from './upgrade.ts';
