import { fail } from '../../template-error.ts';
import { int } from '../../values/numbers.ts';
import type { Value } from '../../values/value.ts';
import { Network } from './network.ts';

/** Answers a question about an address. `text` is how it was written. */
type Query = (net: Network, text: string) => Value;

const ranges = (list: string): Network[] => list.split(' ').flatMap((text) => Network.parse(text) ?? []);

const LOOPBACK = ranges('127.0.0.0/8 ::1/128');
const LINK_LOCAL = ranges('169.254.0.0/16 fe80::/10');
const MULTICAST = ranges('224.0.0.0/4 ff00::/8');
// As netaddr 0.8 has them.
const PRIVATE = [
  ...ranges('10.0.0.0/8 100.64.0.0/10 172.16.0.0/12 192.0.0.0/24 192.168.0.0/16 198.18.0.0/15 239.0.0.0/8'),
  ...ranges('fc00::/7 fec0::/10'),
  ...LINK_LOCAL,
];

const isIn = (list: readonly Network[], net: Network): boolean => list.some((range) => range.contains(net));
const alone = (net: Network): Network => new Network(net.version, net.ip);
const isHost = (net: Network): boolean => net.size === 1n || net.ip !== net.first;
const isMask = (net: Network): boolean => /^(1*0*|0*1*)$/.test(net.ip.toString(2).padStart(net.bits, '0'));
// An IPv4 network of two addresses has no broadcast address, so both are hosts.
const isPair = (net: Network): boolean => net.version === 4 && net.size === 2n;

/** A query that lets through the addresses that pass a test. */
const only =
  (test: (net: Network) => boolean): Query =>
  (net, text) =>
    test(net) ? text : null;

/** A query about the addresses that hosts in a network can have. */
const ofUsable =
  (answer: (net: Network, first: bigint, last: bigint) => Value): Query =>
  (net) => {
    if (!net.hasPrefix) fail(`${net.spell()} is not a network.`);
    return net.usable ? answer(net, ...net.usable) : null;
  };

export function usableAt(net: Network, offset: bigint): Value {
  const [first = 1n, last = 0n] = net.usable ?? [];
  return net.ip + offset >= first && net.ip + offset <= last ? net.spell(net.ip + offset) : null;
}

const NAMED: Record<string, Query> = {
  '': (net) => (net.hasPrefix ? net.cidr() : net.spell()),
  'address,ip': (net) => (isHost(net) || isPair(net) || net.version === 6 ? net.spell() : null),
  'address/prefix,host/prefix,gateway,gw,hostnet,router': (net) =>
    net.size > 2n && (net.ip === net.first || net.ip === net.last) ? false : net.cidr(),
  host: (net) => (isHost(net) || isPair(net) ? net.cidr() : null),
  'ip/prefix': (net) => (net.size === 2n || net.ip !== net.first ? net.cidr() : null),
  ip_netmask: (net) => (net.size === 2n || net.ip !== net.first ? `${net.spell()} ${net.spell(net.netmask)}` : null),
  cidr: (net) => net.cidr(),
  net: (net) => (isHost(net) ? null : net.cidr()),
  'subnet,network/prefix': (net) => net.cidr(net.first),
  'network,network_id': (net) => net.spell(net.first),
  network_netmask: (net) => `${net.spell(net.first)} ${net.spell(net.netmask)}`,
  network_wildcard: (net) => `${net.spell(net.first)} ${net.spell(net.size - 1n)}`,
  netmask: (net) => net.spell(net.netmask),
  'hostmask,wildcard': (net) => net.spell(net.size - 1n),
  broadcast: (net) => (net.size > 2n ? net.spell(net.last) : null),
  prefix: (net) => net.prefix,
  size: (net) => int(net.size),
  size_usable: ({ usable }) => (usable ? int(usable[1] - usable[0] + 1n) : 0),
  version: (net) => net.version,
  type: (net) => (isHost(net) ? 'address' : 'network'),
  bool: () => true,
  int: (net) => (net.hasPrefix ? `${net.ip}/${net.prefix}` : int(net.ip)),
  first_usable: ofUsable((net, first) => net.spell(first)),
  last_usable: ofUsable((net, _, last) => net.spell(last)),
  range_usable: ofUsable((net, first, last) => `${net.spell(first)}-${net.spell(last)}`),
  next_usable: ofUsable((net) => usableAt(net, 1n)),
  previous_usable: ofUsable((net) => usableAt(net, -1n)),
  peer: (net) => {
    const [first, last] = net.usable ?? [];
    if (net.size > 4n || first === undefined || last === undefined || net.ip < first || net.ip > last)
      fail(`${net.cidr()} is not one end of a point-to-point link.`);
    return net.spell(first + last - net.ip);
  },
  'loopback,lo': only((net) => isIn(LOOPBACK, alone(net))),
  'link-local': only((net) => isIn(LINK_LOCAL, alone(net))),
  multicast: only((net) => isIn(MULTICAST, net)),
  unicast: only((net) => !isIn(MULTICAST, net)),
  private: only((net) => isIn(PRIVATE, net)),
  public: only((net) => !isIn([...MULTICAST, ...PRIVATE, ...LOOPBACK], alone(net)) && !isMask(net)),
  'ipv4,v4': (net, text) => {
    if (net.version === 4) return text;
    const embedded = [0n, 0xffffn].includes(net.ip >> 32n) && net.prefix >= 96;
    if (embedded) return new Network(4, net.ip & 0xffffffffn, net.prefix - 96).cidr();
    return fail(`${text} holds no IPv4 address. To keep only IPv4 addresses, use the filter ipv4.`);
  },
  'ipv6,v6': (net, text) =>
    net.version === 6 ? text : new Network(6, (0xffffn << 32n) + net.ip, net.prefix + 96).cidr(),
  wrap: (net, text) => (net.version === 4 ? text : `[${net.spell()}]${net.hasPrefix ? `/${net.prefix}` : ''}`),
  revdns: (net) =>
    net.version === 4
      ? `${net.spell().split('.').reverse().join('.')}.in-addr.arpa.`
      : `${[...net.ip.toString(16).padStart(32, '0')].reverse().join('.')}.ip6.arpa.`,
};

const QUERIES = new Map(
  Object.entries(NAMED).flatMap(([names, query]) => names.split(',').map((name) => [name, query] as const)),
);

/** A query is a name, the index of an address in the network, or a network that the address must be in. */
export function queryOf(text: string): Query {
  const named = QUERIES.get(text);
  if (named) return named;
  if (/^-?\d+$/.test(text)) {
    return (net) => {
      if (net.size === 1n) return net.hasPrefix ? net.cidr() : net.spell();
      const ip = (text.startsWith('-') ? net.last + 1n : net.first) + BigInt(text);
      return ip >= net.first && ip <= net.last ? net.cidr(ip) : false;
    };
  }
  const range = Network.parse(text) ?? fail(`The query "${text}" is not supported.`);
  return only((net) => range.contains(net));
}
