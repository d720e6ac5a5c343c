import { arg, fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { unknownLine } from '../tool-output.ts';
import { LOCAL_ONLY } from './contexts.ts';
import { SELINUX_AREAS } from './names.ts';

export const selinuxProtocol = arg.oneOf('tcp', 'udp', 'sctp', 'dccp');

/**
 * The SELinux types of ports: by protocol, then by port or range, such as `80` or `8000-8010`. It needs root.
 *
 * @sampleOnly No test host has SELinux.
 */
export const SEPorts = fact({
  name: 'selinux.SEPorts',
  args: LOCAL_ONLY,
  dependsOn: SELINUX_AREAS,
  // Where a port's type was changed on this host, the full list has both; the second list settles it.
  command: ({ local }) =>
    sh`${ifInstalled('semanage')} ${local ? [] : sh`semanage port --list --noheading &&`} semanage port --list --noheading -C`,
  process(lines): Record<string, Record<string, string>> {
    const types: Record<string, Record<string, string>> = {};
    for (const line of lines.filter(Boolean)) {
      if (!/^\S+ +(tcp|udp|sctp|dccp) +\d+(-\d+)?(, \d+(-\d+)?)* *$/.test(line)) throw unknownLine('semanage', line);
      const [type = '', protocol = '', ...ports] = line.trim().split(/[\s,]+/);
      for (const port of ports) types[protocol] = Object.assign(types[protocol] ?? {}, { [port]: type });
    }
    return types;
  },
});

/**
 * The SELinux type of a port, from the narrowest range that holds it, or `null` if it has none. It needs root.
 *
 * @sampleOnly No test host has SELinux.
 */
export const SEPort = fact({
  name: 'selinux.SEPort',
  args: {
    /** The protocol. */
    protocol: selinuxProtocol,
    /** The port's number. */
    port: arg.integer(),
  },
  async derive({ protocol, port }, { host }): Promise<string | null> {
    const ranges = Object.entries((await host.getFact(SEPorts))[protocol] ?? {}).flatMap(([range, type]) => {
      const [low = 0, high = low] = range.split('-').map(Number);
      return low <= port && port <= high ? { width: high - low, type } : [];
    });
    return ranges.sort((a, b) => a.width - b.width)[0]?.type ?? null;
  },
});
