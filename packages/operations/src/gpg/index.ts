export { key } from './key.ts';
