export { selection } from './selection.ts';
