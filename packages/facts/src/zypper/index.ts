export { ZypperUpdates } from './updates.ts';
