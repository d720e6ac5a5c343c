export { type LoadOptions, loadInventory } from './load.ts';
export { type InventorySource, inventorySource, type SourceHosts } from './sources/registry.ts';
