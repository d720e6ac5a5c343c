import { arg, checkArguments, type Inventory, UsageError } from '@fig-deploy/core';
import { loadInventory as load } from '@fig-deploy/inventory';

export interface LoadInventoryOptions {
  /** More folders that hold group_data/, group_vars/ and their like, as a deploy's folder may. Later ones win. */
  readonly dataDirectories?: readonly string[];
  /** Data for every host, over the inventory's own, as `--data` gives. */
  readonly data?: Readonly<Record<string, unknown>>;
  /** Receives warnings, such as of a key that is repeated. */
  readonly warn?: (message: string) => void;
}

const OPTIONS = {
  dataDirectories: arg.list(arg.name()).default([]),
  data: arg.record().optional(),
  warn: arg.function<(message: string) => void>().optional(),
};

/**
 * Loads any inventory that the command line takes: a file or folder, or files, hosts and sources with commas between.
 * @example
 * const state = new State(await loadInventory('hosts.ini'));
 */
export async function loadInventory(inventory: string, options: LoadInventoryOptions = {}): Promise<Inventory> {
  if (typeof inventory !== 'string')
    throw new UsageError("loadInventory() takes a string, such as 'hosts.ini' or 'web1,web2'.");
  const { dataDirectories, data, warn = () => {} } = checkArguments('loadInventory', OPTIONS, options);
  const importModule = async (file: string) => (await import('./module.ts')).importUserModule(file, { scoped: true });
  return load(inventory, { dataDirectories, overrideData: data, warn, importModule });
}
