export { type LoadOptions, loadInventory } from './load.ts';
