import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Inventory } from '@fig-deploy/core';
import { addDataDirectories } from './data-directories.ts';
import { refuseMissingFile } from './missing-file.ts';
import { addModule } from './module.ts';

export interface LoadOptions {
  /** More folders that hold group_data/ and host_data/. Later ones win, and all win over the inventory's own. */
  readonly dataDirectories?: readonly string[];
}

/** Loads what the first word of a command names: a file, or hosts with commas between. */
export async function loadInventory(spec: string, { dataDirectories = [] }: LoadOptions = {}): Promise<Inventory> {
  const inventory = new Inventory();
  if (statSync(spec, { throwIfNoEntry: false })?.isFile()) {
    await addModule(inventory, spec);
    await addDataDirectories(inventory, [dirname(spec), ...dataDirectories]);
    return inventory;
  }
  for (const name of spec.split(',').flatMap((part) => part.trim() || [])) {
    refuseMissingFile(name);
    inventory.addHost(name);
  }
  await addDataDirectories(inventory, dataDirectories);
  return inventory;
}
