import { isIP } from 'node:net';
import { Lines, shortIpv6 } from '@fig-deploy/facts';
import { commentOf, fieldsOf } from './entry.ts';

export interface HostsEntry {
  readonly ip: string;
  readonly hostnames?: readonly string[];
  readonly present: boolean;
  readonly append: boolean;
  readonly exclusive: boolean;
}

/** A hosts file in which the address has, or lacks, the names. */
export function setHostnames(text: string, { ip, hostnames, present, append, exclusive }: HostsEntry): string {
  const lines = new Lines(text);
  const wanted = [...new Set(hostnames)];
  const isWanted = (name: string): boolean => !hostnames || has(wanted, name);
  const rows = lines.texts.map((line, at) => {
    const [address = '', ...names] = fieldsOf(line);
    return { line, at, address, names, isOurs: canonical(address) === canonical(ip) };
  });
  const ours = rows.filter(({ isOurs }) => isOurs);
  const missing = wanted.filter((name) => !ours.some(({ names }) => has(names, name)));

  for (const row of rows.toReversed()) {
    const { line, at, address, names, isOurs } = row;
    let after = names;
    if (isOurs ? !present : present && exclusive && isIP(address) === isIP(ip))
      after = names.filter((name) => !isWanted(name));
    else if (isOurs && row === ours[0]) after = append ? [...names, ...missing] : wanted;
    else if (isOurs && !append) after = [];
    if (after.join(' ') === names.join(' ')) continue;
    lines.splice(at, 1, after.length > 0 ? [`${address}\t${after.join(' ')}${commentOf(line)}`] : []);
  }
  if (present && ours.length === 0) lines.splice(lines.texts.length, 0, [`${ip}\t${wanted.join(' ')}`]);
  return lines.toString();
}

function has(names: readonly string[], name: string): boolean {
  return names.some((other) => other.toLowerCase() === name.toLowerCase());
}

function canonical(address: string): string {
  return isIP(address) === 6 && !address.includes('%') ? shortIpv6(address) : address;
}
