import type { Filter, Filters } from '../../filters/filter.ts';
import { fail } from '../../template-error.ts';
import { asText, textOf } from '../../values/markup.ts';
import { intOf } from '../../values/numbers.ts';
import { str } from '../../values/print.ts';
import { takes } from '../../values/signature.ts';
import { Undefined } from '../../values/undefined.ts';
import { truthy, typeName, type Value } from '../../values/value.ts';
import { queryOf, usableAt } from './address-queries.ts';
import { Network, type Version } from './network.ts';

/** The `ipaddr` family, as the ansible.utils collection has it. What is no address gives False. */
export const ADDRESS_FILTERS: Filters = {
  ipaddr: asking(),
  ipv4: asking(4),
  ipv6: asking(6),
  ipwrap: takes('', (value) => {
    const wrap = (item: Value): Value => {
      const net = networkOf(item);
      return net ? queryOf('wrap')(net, Array.isArray(value) ? spelling(item, net) : str(queryOf('')(net, ''))) : item;
    };
    return Array.isArray(value) ? value.map(wrap) : wrap(subject(value));
  }),
  ipmath: takes('amount', (value, amount) => {
    const net = required(value);
    return net.spell(net.ip + whole(amount));
  }),
  nthhost: takes('query', (value, index) => {
    const [net, at] = [required(value), whole(index)];
    if (at >= net.size) return false;
    return at < -net.size ? fail('The index is out of range.') : net.spell((at < 0n ? net.last + 1n : net.first) + at);
  }),
  next_nth_usable: takes('offset', (value, offset) => usableAt(required(value), whole(offset))),
  previous_nth_usable: takes('offset', (value, offset) => usableAt(required(value), -whole(offset))),
  network_in_network: takes('test', (value, other) => {
    const [outer, inner] = [required(value), required(other)];
    return outer.contains(inner);
  }),
  ipsubnet: takes('query? index?', (value, prefix = '', index = null) => {
    const net = networkOf(asText(value));
    if (!net) return false;
    return prefix === ''
      ? net.cidr(net.first)
      : subnet(net, Number(whole(prefix)), index === null ? undefined : whole(index));
  }),
};

function asking(version?: Version): Filter {
  return takes('query?', (value, query = '') => {
    const ask = (item: Value): Value => {
      if (Array.isArray(item)) return item.map(ask).filter(truthy);
      const net = networkOf(item, version);
      if (!net || (version && net.version !== version)) return false;
      return queryOf(str(query))(net, spelling(item, net));
    };
    return ask(subject(value));
  });
}

/** The address as it was written, unless that was as one number. */
function spelling(written: Value, net: Network): string {
  return /^\d+(\/|$)/.test(str(written)) ? net.cidr() : str(written);
}

function subject(value: Value): Value {
  // As in Ansible, no `default` further out hides this.
  if (value instanceof Undefined) fail(value.explain());
  if (Array.isArray(value) || (textOf(value) ?? intOf(value)) !== undefined) return value;
  return fail(`Expected an address or a list, not ${typeName(value)}.`);
}

function networkOf(value: Value, version?: Version): Network | undefined {
  if (!truthy(value) || value === true || (textOf(value) ?? intOf(value)) === undefined) return undefined;
  return Network.parse(str(value), version);
}

function required(value: Value): Network {
  return networkOf(asText(value)) ?? fail(`${str(value)} is not an IP address.`);
}

function whole(value: Value): bigint {
  return /^-?\d+$/.test(str(value)) ? BigInt(str(value)) : fail(`Expected a whole number, not "${str(value)}".`);
}

/** Of a network: how many subnets it has of that size, or one of them. Of an address: the network around it. */
function subnet(net: Network, prefix: number, index: bigint | undefined): Value {
  if (prefix < 0 || prefix > net.bits) return false;
  const part = new Network(net.version, net.first, prefix);
  if (net.size === 1n && index === undefined && prefix < net.bits) return part.cidr(part.first);
  if (net.size === 1n || prefix < net.prefix) fail(`${net.cidr()} has no subnets of /${prefix}.`);
  const count = net.size / part.size;
  if (index === undefined) return String(count);
  const at = index < 0n ? index + count : index;
  return at >= 0n && at < count ? part.cidr(net.first + at * part.size) : false;
}
