import { operation } from '@fig-deploy/core';
import { facts, selinuxProtocol } from '@fig-deploy/facts';
import { portNumber } from '../server/network-arguments.ts';
import { checkType, ensureType, TYPE_RECORD } from './type-record.ts';

/**
 * Gives a port an SELinux type.
 *
 * @example
 * selinux.port({ protocol: 'tcp', portNum: 2222, seType: 'ssh_port_t' });
 * @sampleOnly No test host has SELinux.
 */
export const port = operation({
  name: 'selinux.port',
  args: {
    /** The protocol. */
    protocol: selinuxProtocol,
    /** The port's number. */
    portNum: portNumber,
    ...TYPE_RECORD,
  },
  subject: ({ protocol, portNum }) => `${portNum}/${protocol}`,
  check: (args) => checkType(args),
  verify: true,
  touches: ['selinux'],
  async *plan({ protocol, portNum, ...wanted }, { host }) {
    const type = (await host.getFact(facts.selinux.SEPorts, { local: !wanted.present }))[protocol]?.[portNum];
    const key = ['--proto', protocol, String(portNum)];
    yield* ensureType(host, { kind: 'port', key, subject: `port ${portNum}/${protocol}`, type }, wanted);
  },
});
