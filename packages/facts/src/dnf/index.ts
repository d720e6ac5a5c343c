export { DnfUpdates } from './updates.ts';
