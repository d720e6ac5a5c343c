export { Releases } from './releases.ts';
