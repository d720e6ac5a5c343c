import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Data, Inventory } from '@fig-deploy/core';
import { importUserModule } from '../load/module.ts';

export async function addDataDirectories(inventory: Inventory, directories: readonly string[]): Promise<void> {
  for (const directory of directories) {
    for (const [name, file] of filesIn(join(directory, 'group_data'))) {
      if (name in inventory.groups) inventory.addGroup(name, { data: await readData(file) }, file);
    }
    for (const [name, file] of filesIn(join(directory, 'host_data'))) {
      if (inventory.hasHost(name)) inventory.addHost(name, await readData(file), file);
    }
  }
}

function filesIn(folder: string): [string, string][] {
  return existsSync(folder) ? readdirSync(folder).map((name) => [parse(name).name, join(folder, name)]) : [];
}

async function readData(file: string): Promise<Data> {
  const { default: whole, ...named } = await importUserModule(file);
  return { ...(whole as Data), ...named };
}
