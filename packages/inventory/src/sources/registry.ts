import { ArgumentError, type HostEntry, type InventoryOptions } from '@fig-deploy/core';

/** What a source found: a list of hosts, or hosts and groups. */
export type SourceHosts = readonly HostEntry[] | Pick<InventoryOptions, 'hosts' | 'groups'>;

export interface InventorySource {
  /** The word after `@`. */
  readonly name: string;
  /** `target` is what follows `@name/`, or an empty string. */
  load(context: { readonly target: string }): SourceHosts | Promise<SourceHosts>;
}

const registered = new Map<string, InventorySource>();

/** Registers a source of hosts, so that `@name` and `@name/target` stand for the hosts that it finds. */
export function inventorySource(source: InventorySource): void {
  if (typeof source?.name !== 'string' || !/^[\w-]+$/.test(source.name) || typeof source.load !== 'function') {
    throw new ArgumentError("inventorySource() takes a name without the @, such as 'netbox', and a load function.");
  }
  registered.set(source.name, source);
}

export async function findSource(name: string): Promise<InventorySource | undefined> {
  if (registered.has(name)) return registered.get(name);
  if (name === 'terraform') return (await import('./terraform.ts')).terraform;
  if (name === 'vagrant') return (await import('./vagrant.ts')).vagrant;
  return undefined;
}
