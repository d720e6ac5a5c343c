export { PacmanPackages } from './packages.ts';
export { PacmanUnpackGroup } from './unpack-group.ts';
export { PacmanUpdates } from './updates.ts';
