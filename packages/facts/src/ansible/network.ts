import { posix } from 'node:path';
import { partsOf } from '../tool-output.ts';
import { type Facts, lacking, type Readings } from './readings.ts';

const TYPES: Record<string, string> = { 1: 'ether', 32: 'infiniband', 512: 'ppp', 772: 'loopback', 65534: 'tunnel' };
const NAMES = 'interfaces default_ipv4 default_ipv6 all_ipv4_addresses all_ipv6_addresses';

/** The interfaces, each under its own name, and the addresses by which the host reaches the internet. */
export function networkFacts(readings: Readings): Facts {
  if (!readings.has('addresses') || !readings.has('links')) return lacking(NAMES, 'The host has no ip command.');
  const [route4, route6] = [routeOf(readings.lines('route4')[0]), routeOf(readings.lines('route6')[0])];
  const addresses = addressLines(readings.lines('addresses'));
  const interfaces = new Map<string, Facts>();
  const [all4, all6]: [string[], string[]] = [[], []];
  for (const device of readings.lines('links').map((path) => posix.basename(path))) {
    const link = linkOf(device, readings);
    const shared = {
      macaddress: readings.text(`/sys/class/net/${device}/address`) ?? '',
      mtu: link.mtu,
      type: link.type,
    };
    interfaces.set(device, link);
    for (const line of addresses.get(device) ?? []) {
      if (line.startsWith('inet6')) {
        const [address = '', prefix, scope] = partsOf(
          line,
          /^inet6 ([^\s/]+)(?: peer [^\s/]+)?\/(\d+) .*?scope (\S+)/,
          'ip',
        );
        append(link, 'ipv6', { address, prefix, scope });
        if (route6.address === address) Object.assign(route6, { prefix, scope }, shared);
        if (address !== '::1') all6.push(address);
        continue;
      }
      const { label, entry } = ipv4Of(line);
      const owner = label === device ? link : {};
      interfaces.set(label, owner);
      if (isSecondary(line) || owner.ipv4) append(owner, 'ipv4_secondaries', entry);
      else owner.ipv4 = entry;
      if (isSecondary(line) && owner !== link) append(link, 'ipv4_secondaries', entry);
      if (route4.address === entry.address) Object.assign(route4, entry, shared, { alias: label });
      if (!entry.address.startsWith('127.')) all4.push(entry.address);
    }
  }
  return {
    ...Object.fromEntries([...interfaces].map(([name, link]) => [name.replace(/[:-]/g, '_'), link])),
    interfaces: [...interfaces.keys()].map((name) => name.replaceAll(':', '_')),
    default_ipv4: route4,
    default_ipv6: route6,
    all_ipv4_addresses: all4,
    all_ipv6_addresses: all6,
  };
}

function routeOf(line = ''): Facts {
  const names: Record<string, string> = { dev: 'interface', src: 'address', via: 'gateway' };
  const fields = /^[\d:]/.test(line) ? [...line.matchAll(/\b(dev|src|via) (\S+)/g)] : [];
  return Object.fromEntries(fields.map(([, word = '', value]) => [names[word], value]));
}

/** Each device's addresses, the secondary ones last. */
function addressLines(lines: readonly string[]): Map<string, string[]> {
  const devices = new Map<string, string[]>();
  let current: string[] = [];
  for (const line of lines) {
    if (/^\s+inet6? /.test(line)) current.push(line.trim());
    else if (/^\S/.test(line)) {
      current = [];
      devices.set(partsOf(line, /^\d+: ([^\s@]+)(?:@\S+)?: /, 'ip')[0] ?? '', current);
    }
  }
  for (const list of devices.values()) list.sort((a, b) => Number(isSecondary(a)) - Number(isSecondary(b)));
  return devices;
}

function isSecondary(line: string): boolean {
  return / (secondary|temporary)( |$)/.test(line);
}

function ipv4Of(line: string): { label: string; entry: Facts & { address: string } } {
  const [address = '', prefix = '32', broadcast = '', label = ''] = partsOf(
    line,
    /^inet ([\d.]+)(?:\/(\d+))?(?: brd (\S+))? .* (\S+)$/,
    'ip',
  );
  const mask = [0, 8, 16, 24].map((before) => 256 - 2 ** (8 - Math.min(8, Math.max(0, Number(prefix) - before))));
  const network = address.split('.').map((part, at) => Number(part) & (mask[at] ?? 0));
  return { label, entry: { address, broadcast, netmask: mask.join('.'), network: network.join('.'), prefix } };
}

function linkOf(device: string, readings: Readings): Facts {
  const read = (file: string): string | undefined => readings.text(`/sys/class/net/${device}/${file}`);
  const [address, speed, bridged] = [read('address'), read('speed'), read('brif')];
  const isBond = read('bonding') !== undefined;
  const members = {
    device,
    macaddress: address && address !== '00:00:00:00:00:00' ? address : undefined,
    mtu: Number(partsOf(read('mtu'), /^(\d+)$/, `The MTU of ${device}`)[0]),
    active: read('operstate') !== 'down',
    module: read('module')?.split('/').at(-1),
    type: isBond ? 'bonding' : bridged !== undefined ? 'bridge' : (TYPES[read('type') ?? ''] ?? 'unknown'),
    interfaces: bridged?.split('\n').flatMap((path) => posix.basename(path) || []),
    id: read('bridge/bridge_id'),
    stp: bridged === undefined ? undefined : read('bridge/stp_state') === '1',
    slaves: isBond ? (read('bonding/slaves')?.split(' ') ?? []) : undefined,
    ...(isBond && lacking('mode miimon lacp_rate primary', 'It is not gathered.')),
    perm_macaddress: read('bonding_slave/perm_hwaddr'),
    pciid: read('device')?.split('/').at(-1),
    speed: speed === undefined ? undefined : Number(speed),
    promisc: (Number(read('flags')) & 0x100) !== 0,
    ...(readings.has('has-ethtool') &&
      lacking('features timestamping hw_timestamp_filters phc_index', 'It is not gathered.')),
  };
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined));
}

function append(link: Facts, key: string, entry: Facts): void {
  link[key] = [...((link[key] as Facts[] | undefined) ?? []), entry];
}
