import { isIP } from 'node:net';
import { arg, operation } from '@fig-deploy/core';
import { areaOf, pathArg } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';
import { setHostnames } from './config-text/hosts.ts';
import { hostName } from './network-arguments.ts';

/**
 * Gives an address its names in `/etc/hosts`, or takes them away. Other lines stay as they are.
 *
 * @example
 * server.etcHosts({ ip: '10.0.0.5', hostnames: ['db.internal', 'db'], exclusive: true });
 */
export const etcHosts = operation({
  name: 'server.etcHosts',
  args: {
    /** An IPv4 or IPv6 address. */
    ip: arg.name().check((ip) => isIP(ip) !== 0, 'must be an IPv4 or IPv6 address'),
    /** Its names, the canonical one first. They replace those that it has, unless `append` is set. */
    hostnames: arg.list(hostName).optional(),
    /** `false` takes `hostnames` away from the address, or without them removes the address. */
    present: arg.boolean().default(true),
    /** Keep the other names of the address. */
    append: arg.boolean().default(false),
    /** Take the names away from other addresses of the same family, as when a server has moved. */
    exclusive: arg.boolean().default(false),
    /** The file to edit. */
    path: pathArg().default('/etc/hosts'),
  },
  subject: ({ ip }) => ip,
  check: ({ present, hostnames }) =>
    present && !hostnames?.length ? '`hostnames` needs at least one name.' : undefined,
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  async *plan({ path, ...entry }, { host }) {
    yield* editFile(host, { path }, (text) =>
      text === null && !entry.present ? null : setHostnames(text ?? '', entry),
    );
  },
});
