export { group } from './group.ts';
export { packages } from './packages.ts';
export { service } from './service.ts';
export { shell } from './shell.ts';
export { user } from './user.ts';
