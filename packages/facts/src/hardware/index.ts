export { BlockDevices } from './block-devices.ts';
export { Cpus, Memory } from './capacity.ts';
export { Ipv4Addrs, Ipv6Addrs, NetworkDevices } from './network-devices.ts';
