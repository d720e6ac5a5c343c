export { IptablesHasRule } from './rules.ts';
export { IPTABLES_MATCHES, IPTABLES_TABLE, iptables } from './table.ts';
