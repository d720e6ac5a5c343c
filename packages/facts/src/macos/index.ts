export { Defaults } from './defaults.ts';
