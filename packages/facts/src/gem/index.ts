export { GemPackages } from './packages.ts';
export { GemUpdates } from './updates.ts';
