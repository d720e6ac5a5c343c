export { isFolder, statOf } from './folders.ts';
export { loadInventory } from './load.ts';
export { isEncryptedSource } from './secret-values.ts';
export { type InventorySource, inventorySource } from './sources/registry.ts';
export { decodeText as decodeTextFile } from './text-file.ts';
