export { group } from './group.ts';
export { shell } from './shell.ts';
export { user } from './user.ts';
