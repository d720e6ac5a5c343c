import { parse } from 'node:path';
import { type GroupDefinition, type Inventory, UsageError } from '@fig-deploy/core';
import { importUserModule } from '../load/module.ts';

export async function addModule(inventory: Inventory, file: string): Promise<void> {
  const exports = await importUserModule(file);
  if (typeof exports.default === 'function') {
    throw new UsageError(
      `${file} is a deploy, not an inventory. The inventory comes first: fig-deploy <inventory> ${file}`,
    );
  }
  for (const [name, group] of Object.entries(exports)) inventory.addGroup(name, group as GroupDefinition, file);
  const { name } = parse(file);
  if (!(name in inventory.groups)) inventory.addGroup(name, inventory.hosts.map(String));
}
