export { defaults } from './defaults.ts';
