import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { partsOf, unknownLine } from '../tool-output.ts';

export interface ListeningPort {
  readonly protocol: 'tcp' | 'udp';
  /** `0.0.0.0` or `::` for every address. */
  readonly address: string;
  readonly port: number;
  /** Known where `ss` is installed, and for another user's process only to root. */
  readonly process?: string;
  readonly pid?: number;
}

/**
 * The TCP and UDP ports on which something listens, in order of number.
 *
 * @sampleOnly BSD and macOS.
 */
export const Ports = fact({
  name: 'server.Ports',
  dependsOn: ['network', 'services', 'containers'],
  command: () => sh`${ADMIN_PATH} if command -v ss >/dev/null; then echo ss; ss -lntup
elif [ -r /proc/net/tcp ]; then echo proc; cd /proc/net && grep -E ':0000 (0A|07) ' tcp tcp6 udp udp6 2>/dev/null; :
else echo netstat; netstat -an; fi`,
  process([source, ...lines]): ListeningPort[] {
    const parse = source === 'ss' ? fromSs : source === 'proc' ? fromProc : fromNetstat;
    return lines.flatMap(parse).sort((a, b) => a.port - b.port);
  },
});

function fromSs(line: string): ListeningPort[] {
  const [, protocol, address = '', port] = /^(tcp|udp)\s+\S+\s+\d+\s+\d+\s+(\S+):(\d+|\*)\s/.exec(line) ?? [];
  if (!protocol) {
    if (/^Netid\s/.test(line)) return [];
    throw unknownLine('ss', line);
  }
  // A socket that is not bound yet.
  if (port === '*') return [];
  const [, process, pid] = /users:\(\("(.*?)",pid=(\d+)/.exec(line) ?? [];
  const bare = address.replace(/%.*|[[\]]/g, '');
  return [
    { ...listener(protocol, bare === '*' ? '::' : bare, Number(port)), ...(pid && { process, pid: Number(pid) }) },
  ];
}

function fromProc(line: string): ListeningPort[] {
  const [protocol = '', hex = '', port = '', state] = partsOf(
    line,
    /^(tcp|udp)6?:\s*\d+: (\w+):(\w+) \S+ (\w+)/,
    '/proc/net',
  );
  if (state !== (protocol === 'tcp' ? '0A' : '07')) return [];
  // The kernel prints 32-bit words in the processor's byte order, taken here to be little-endian.
  const bytes = Buffer.from(hex, 'hex').swap32();
  const address = bytes.length === 4 ? bytes.join('.') : shortIpv6(bytes.toString('hex').replace(/.{4}(?!$)/g, '$&:'));
  return [listener(protocol, address, Number.parseInt(port, 16))];
}

function fromNetstat(line: string): ListeningPort[] {
  const [, protocol, family, address = '', port, state] =
    /^(tcp|udp)(\d*)\s+\d+\s+\d+\s+(\S+)\.(\d+)\s+\*\.\*\s*(\w*)/.exec(line) ?? [];
  if (!protocol && /^tcp.*\sLISTEN\b/.test(line)) throw unknownLine('netstat', line);
  if (!protocol || (protocol === 'tcp' && state !== 'LISTEN')) return [];
  const any = family?.includes('6') ? '::' : '0.0.0.0';
  return [listener(protocol, address === '*' ? any : address.replace(/%.*/, ''), Number(port))];
}

function listener(protocol: string, address: string, port: number): ListeningPort {
  return { protocol: protocol as 'tcp' | 'udp', address, port };
}

/** The one short way to write an IPv6 address. */
export function shortIpv6(address: string): string {
  return new URL(`http://[${address}]`).hostname.slice(1, -1);
}
