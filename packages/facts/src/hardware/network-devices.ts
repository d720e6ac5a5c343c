import { type Fact, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { unknownLine } from '../tool-output.ts';

export interface NetworkAddress {
  readonly address: string;
  /** The length of the network's prefix, such as 24. */
  readonly prefix: number;
}

export interface NetworkDevice {
  /** Whether it has been switched on; it may still have no link. */
  readonly up: boolean;
  readonly mtu: number;
  /** The Ethernet address, if it has one. */
  readonly mac: string | null;
  readonly ipv4: NetworkAddress[];
  readonly ipv6: NetworkAddress[];
}

/**
 * The network interfaces, by name. It needs `ip`, or the `ifconfig` of BSD, macOS or net-tools 2.
 *
 * @sampleOnly `ifconfig`, as on BSD and macOS.
 */
export const NetworkDevices = fact({
  name: 'hardware.NetworkDevices',
  dependsOn: ['network'],
  command: () => sh`${ADMIN_PATH} if command -v ip >/dev/null; then ip addr show
elif command -v ifconfig >/dev/null; then ifconfig -a
else echo 'it needs ip or ifconfig. Install iproute2 first.' >&2; exit 1; fi`,
  process: (lines): Record<string, NetworkDevice> =>
    Object.fromEntries(
      lines
        .filter((line) => line !== '')
        .join('\n')
        .split(/\n(?=\S)/)
        .flatMap(parseDevice),
    ),
});

/** Each interface's IPv4 addresses. An interface without one is left out. */
export const Ipv4Addrs: Fact<unknown, Record<string, string[]>> = addresses('hardware.Ipv4Addrs', 'ipv4');

/** Each interface's IPv6 addresses. An interface without one is left out. */
export const Ipv6Addrs: Fact<unknown, Record<string, string[]>> = addresses('hardware.Ipv6Addrs', 'ipv6');

function addresses(name: string, family: 'ipv4' | 'ipv6'): Fact<unknown, Record<string, string[]>> {
  return fact({
    name,
    async derive(_, { host }) {
      const devices = Object.entries(await host.getFact(NetworkDevices)).filter(
        ([, device]) => device[family].length > 0,
      );
      return Object.fromEntries(devices.map(([key, device]) => [key, device[family].map(({ address }) => address)]));
    },
  });
}

function parseDevice(text: string): [string, NetworkDevice][] {
  const [, name, flags = ''] = /^(?:\d+: )?([^\s@]+?)(?:@\S+)?: (?:flags=\w+)?<(.*?)>/.exec(text) ?? [];
  if (text === '') return [];
  const mtu = / mtu (\d+)/.exec(text)?.[1];
  // OpenBSD gives enc0 no MTU.
  if (!name || (!mtu && !text.includes('flags='))) throw unknownLine('ip or ifconfig', text.split('\n')[0]);
  const find = (family: string): NetworkAddress[] =>
    [...text.matchAll(new RegExp(`^\\s+${family} ([\\da-f.:]+)(.*)`, 'gm'))].map(([, address = '', rest = '']) => ({
      address,
      prefix: prefixOf(address, rest),
    }));
  const device = {
    up: flags.split(',').includes('UP'),
    mtu: Number(mtu ?? 0),
    mac: /\b(?:ether|lladdr|address:) ([\da-f:]{17})/.exec(text)?.[1] ?? null,
    ipv4: find('inet'),
    ipv6: find('inet6'),
  };
  return [[name, device]];
}

// `/24`, `prefixlen 64`, `netmask 0xffffff00` or `netmask 255.255.255.0`.
function prefixOf(address: string, text: string): number {
  const length = /(?:\/|prefixlen )(\d+)/.exec(text)?.[1];
  if (length) return Number(length);
  const mask = /netmask (0x[\da-f]{8}|\d+(?:\.\d+){3})\b/.exec(text)?.[1];
  if (!mask) throw unknownLine('ip or ifconfig', address + text);
  return mask.split('.').flatMap((part) => Number(part).toString(2).match(/1/g) ?? []).length;
}
