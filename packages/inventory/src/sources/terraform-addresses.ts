import { isIP } from 'node:net';
import { valueAt } from './value-at.ts';

/** The attributes of the state's objects of one type. */
export type ObjectsOf = (type: string) => readonly unknown[];

type Candidates = (machine: unknown, objectsOf: ObjectsOf) => unknown[];

/** For each type of machine, where its address may be, the public one first. */
const ADDRESSES: Readonly<Record<string, Candidates>> = {
  aws_instance: (machine, objectsOf) => [
    ...elasticIps(machine, objectsOf),
    ...own(machine, 'public_ip', 'private_ip', 'ipv6_addresses.0'),
  ],
  azurerm_linux_virtual_machine: (machine) => own(machine, 'public_ip_address', 'private_ip_address'),
  digitalocean_droplet: (machine) => own(machine, 'ipv4_address', 'ipv4_address_private'),
  google_compute_instance: (machine) =>
    own(machine, 'network_interface.0.access_config.0.nat_ip', 'network_interface.0.network_ip'),
  hcloud_server: (machine, objectsOf) => [
    ...own(machine, 'ipv4_address', 'ipv6_address', 'network.0.ip'),
    ...attached(machine, objectsOf('hcloud_server_network'), 'server_id', 'ip'),
  ],
  linode_instance: (machine) => own(machine, 'ip_address', 'private_ip_address'),
  openstack_compute_instance_v2: (machine, objectsOf) => [
    ...attached(machine, objectsOf('openstack_compute_floatingip_associate_v2'), 'instance_id', 'floating_ip'),
    ...own(machine, 'access_ip_v4', 'network.0.fixed_ip_v4'),
  ],
  vultr_instance: (machine) => own(machine, 'main_ip', 'internal_ip'),
};

export function isMachine(type: string): boolean {
  return Object.hasOwn(ADDRESSES, type);
}

/** Whatever is no address, such as a provider's `0.0.0.0` for "none", is passed over. */
export function addressOf(type: string, machine: unknown, objectsOf: ObjectsOf): unknown {
  return ADDRESSES[type]?.(machine, objectsOf).find(
    (text) => typeof text === 'string' && isIP(text) && text !== '0.0.0.0',
  );
}

// An Elastic IP releases the address that the instance started with, which stays in the state until the next refresh.
function elasticIps(machine: unknown, objectsOf: ObjectsOf): unknown[] {
  const associations = objectsOf('aws_eip_association').map((association) =>
    own(association, 'public_ip', 'instance_id', 'network_interface_id', 'private_ip_address'),
  );
  // An association is made after its address, whose own record of an instance may therefore be stale.
  const direct = objectsOf('aws_eip')
    .map((eip) => own(eip, 'public_ip', 'instance', 'network_interface', 'private_ip'))
    .filter(([address]) => !associations.some(([associated]) => associated === address));
  const [id, mainInterface, mainAddress] = own(machine, 'id', 'primary_network_interface_id', 'private_ip');
  return [...associations, ...direct]
    .filter(([, instance, networkInterface]) => isSame(instance, id) || isSame(networkInterface, mainInterface))
    .filter(([, , , inner]) => !inner || !mainAddress || inner === mainAddress)
    .map(([address]) => address);
}

function attached(machine: unknown, objects: readonly unknown[], link: string, address: string): unknown[] {
  const id = valueAt(machine, ['id']);
  return objects.filter((object) => isSame(valueAt(object, [link]), id)).flatMap((object) => own(object, address));
}

function own(object: unknown, ...paths: string[]): unknown[] {
  return paths.map((path) => valueAt(object, path.split('.')));
}

// A machine's own id is text, where a reference to it may be a number.
function isSame(reference: unknown, id: unknown): boolean {
  return Boolean(id) && String(reference) === String(id);
}
