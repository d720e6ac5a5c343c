import { type HostEntry, UsageError } from '@fig-deploy/core';
import type { SourceHosts } from './registry.ts';

/** For each type of machine, the attributes that may hold its address, the public one first. */
const ADDRESSES: Readonly<Record<string, readonly string[]>> = {
  aws_instance: ['public_ip', 'private_ip'],
  azurerm_linux_virtual_machine: ['public_ip_address', 'private_ip_address'],
  digitalocean_droplet: ['ipv4_address', 'ipv4_address_private'],
  google_compute_instance: ['network_interface.0.access_config.0.nat_ip', 'network_interface.0.network_ip'],
  hcloud_server: ['ipv4_address', 'ipv6_address'],
  linode_instance: ['ip_address'],
  openstack_compute_instance_v2: ['access_ip_v4'],
  vultr_instance: ['main_ip'],
};

interface Resource {
  readonly module?: string;
  readonly mode: string;
  readonly type: string;
  readonly name: string;
  readonly instances?: readonly { index_key?: string | number; deposed?: string; attributes?: unknown }[];
}

/** The machines in a state of version 4. `aws_instance.web[0]` is the host `web-0`, in the group `web`. */
export function machinesIn(state: unknown): SourceHosts {
  const resources = valueAt(state, ['resources']);
  const groups = new Map<string, HostEntry[]>();
  const names = new Set<string>();
  for (const { module = '', mode, type, name, instances = [] } of (Array.isArray(resources)
    ? resources
    : []) as Resource[]) {
    const paths = mode === 'managed' && Object.hasOwn(ADDRESSES, type) && ADDRESSES[type];
    if (!paths) continue;
    const members = groups.get(name) ?? [];
    groups.set(name, members);
    for (const { index_key: index, attributes } of instances.filter((instance) => !instance.deposed)) {
      const modules = module.replace(/(^|\.)module\./g, ' ').match(/[\w.-]+/g) ?? [];
      const host = [...modules, name, ...(index === undefined ? [] : [index])].join('-');
      const address = paths.map((path) => valueAt(attributes, path.split('.'))).find(Boolean);
      if (!address) throw new UsageError(`${type} ${host} has no address. List the hosts in an output.`);
      if (names.has(host)) throw new UsageError(`two machines would be named ${host}. List the hosts in an output.`);
      names.add(host);
      members.push([host, { ssh_hostname: address }]);
    }
  }
  if (names.size > 0) return { groups: Object.fromEntries(groups) };
  throw new UsageError(
    'the state has no output fig_inventory and no machine of a known type. Name an output: @terraform/<output>.',
  );
}

export function valueAt(value: unknown, keys: readonly string[]): unknown {
  return keys.reduce(
    (outer, key) =>
      typeof outer === 'object' && outer && Object.hasOwn(outer, key) ? Reflect.get(outer, key) : undefined,
    value,
  );
}
