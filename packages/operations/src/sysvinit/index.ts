export { enable } from './enable.ts';
export { service } from './service.ts';
