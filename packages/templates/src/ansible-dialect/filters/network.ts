import ipaddr from 'ipaddr.js';
import { fail } from '../../template-error.ts';

export type Version = 4 | 6;

const BITS = { 4: 32, 6: 128 };

/** An address with a prefix length, as a number. */
export class Network {
  readonly version: Version;
  readonly ip: bigint;
  readonly prefix: number;
  /** Whether the prefix was written. */
  readonly hasPrefix: boolean;

  constructor(version: Version, ip: bigint, prefix?: number) {
    this.version = version;
    this.ip = ip;
    this.prefix = prefix ?? BITS[version];
    this.hasPrefix = prefix !== undefined;
  }

  /** Reads `address`, `address/prefix` or `address/mask`. The address may be one whole number. */
  static parse(text: string, preferred: Version = 4): Network | undefined {
    const [address = '', mask, ...extra] = text.split('/');
    const bare = extra.length === 0 ? addressOf(address, preferred, mask !== undefined) : undefined;
    if (!bare || mask === undefined) return bare;
    const prefix = /^\d+$/.test(mask) ? Number(mask) : prefixOfMask(mask, bare);
    return prefix !== undefined && prefix <= bare.bits ? new Network(bare.version, bare.ip, prefix) : undefined;
  }

  get bits(): number {
    return BITS[this.version];
  }

  get size(): bigint {
    return 1n << BigInt(this.bits - this.prefix);
  }

  get first(): bigint {
    return this.ip - (this.ip % this.size);
  }

  get last(): bigint {
    return this.first + this.size - 1n;
  }

  get netmask(): bigint {
    return (1n << BigInt(this.bits)) - this.size;
  }

  /** The first and the last address that a host can have, if there is more than one address. */
  get usable(): [bigint, bigint] | undefined {
    if (this.size === 1n) return undefined;
    return this.size === 2n ? [this.first, this.last] : [this.first + 1n, this.last - 1n];
  }

  contains(other: Network): boolean {
    return this.version === other.version && this.first <= other.first && other.last <= this.last;
  }

  /** An address of this version, in its usual spelling. */
  spell(ip = this.ip): string {
    if (ip < 0n || ip >> BigInt(this.bits) > 0n) fail('The address is out of range.');
    const bytes = [...Buffer.from(ip.toString(16).padStart(this.bits / 4, '0'), 'hex')];
    const high = ip >> 32n;
    if (this.version === 6 && (high === 0xffffn || (high === 0n && ip > 0xffffn)))
      return `::${high ? 'ffff:' : ''}${bytes.slice(12).join('.')}`;
    return ipaddr.fromByteArray(bytes).toString();
  }

  cidr(ip = this.ip): string {
    return `${this.spell(ip)}/${this.prefix}`;
  }
}

function addressOf(text: string, preferred: Version, hasPrefix: boolean): Network | undefined {
  // Python's netaddr fills in or reinterprets such forms, and not the same way in every version.
  const isOdd = /^\d+(\.\d+){1,2}$|^(?=.*\b0\d)\d+(\.\d+){3}$/.test(text) || (hasPrefix && /^\d{1,3}$/.test(text));
  if (isOdd && text.split('.').every((part) => Number(part) < 256))
    fail(`Write the address ${text} as four numbers without leading zeros.`);
  if (/^\d+(\.\d+){3}\s/.test(text)) fail(`The address ${JSON.stringify(text)} has white space in it.`);
  if (/^\d+$/.test(text)) {
    const ip = BigInt(text);
    return ip >> 128n > 0n ? undefined : new Network(ip >> 32n > 0n ? 6 : preferred, ip);
  }
  if (!ipaddr.IPv4.isValidFourPartDecimal(text) && (text.includes('%') || !ipaddr.IPv6.isValid(text))) return undefined;
  const bytes = ipaddr.parse(text).toByteArray();
  // The library takes ::1.2.3.4 for ::ffff:1.2.3.4.
  if (/^::[\d.]+$/.test(text)) bytes.fill(0, 10, 12);
  return new Network(bytes.length === 4 ? 4 : 6, BigInt(`0x${Buffer.from(bytes).toString('hex')}`));
}

function prefixOfMask(text: string, { version, bits }: Network): number | undefined {
  const mask = addressOf(text, version, false);
  const digits = mask?.version === version ? mask.ip.toString(2).padStart(bits, '0') : '';
  return (/^(1*)0*$/.exec(digits || '-') ?? /^(0*)1*$/.exec(digits || '-'))?.[1]?.length;
}
