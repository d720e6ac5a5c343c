// Each line is one module of the public `facts` namespace.

export * as apt from './apt/index.ts';
export * as deb from './deb/index.ts';
export * as docker from './docker/index.ts';
export * as files from './files/index.ts';
export * as iptables from './iptables/index.ts';
export * as mysql from './mysql/index.ts';
export * as nftables from './nftables/index.ts';
export * as postgres from './postgres/index.ts';
export * as selinux from './selinux/index.ts';
export * as server from './server/index.ts';
export * as systemd from './systemd/index.ts';
export * as zfs from './zfs/index.ts';
