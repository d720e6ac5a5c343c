import { arg, operation, sh } from '@fig-deploy/core';
import { dockerArea, facts } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { objectName, pairs, repeated } from './arguments.ts';
import { drivers, firstDifference, pairSettings, requireSettings } from './fixed-settings.ts';

/**
 * Creates or removes a network. One that exists with other drivers, addresses, options or labels is an error, since
 * replacing it would cut its containers off. Another `ingress`, `auxAddresses` or `ipamOpts` is a warning.
 *
 * @example
 * docker.network({ network: 'backend', subnet: '172.30.0.0/24' });
 */
export const network = operation({
  name: 'docker.network',
  args: {
    /** The network's name. */
    network: objectName,
    /** The driver, such as `bridge` or `overlay`. */
    driver: arg.name().optional(),
    /** The gateway's address in the subnet. */
    gateway: arg.name().optional(),
    /** The part of the subnet from which containers get addresses, in CIDR form. */
    ipRange: arg.name().optional(),
    /** The driver that hands out addresses. */
    ipamDriver: arg.name().optional(),
    /** The subnet, in CIDR form. */
    subnet: arg.name().optional(),
    /** The network's scope, such as `local` or `swarm`. */
    scope: arg.name().optional(),
    /** Addresses to keep from containers, by name. */
    auxAddresses: pairs,
    /** Options for the driver, as an object or as `name=value` strings. */
    opts: pairs,
    /** Options for the address driver, likewise. */
    ipamOpts: pairs,
    /** Labels, likewise. */
    labels: pairs,
    /** Make it a swarm's routing mesh. */
    ingress: arg.boolean().default(false),
    /** Let lone containers join a swarm network. */
    attachable: arg.boolean().default(false),
    /** Whether the network should exist. */
    present: arg.boolean().default(true),
  },
  subject: ({ network }) => network,
  verify: true,
  touches: ({ network }) => [dockerArea('network', network), 'network', 'firewall'],
  async *plan({ network, present, ...wanted }, { host, state, checking }) {
    const current = await host.getFact(facts.docker.DockerNetwork, { objectId: network });
    const subject = `network ${network}`;
    // Docker also answers for a network whose id starts with the name.
    if (current?.Name !== network) {
      if (!present) return host.noop(`${subject} does not exist`);
      const options = [
        ...flags({
          '--driver': wanted.driver,
          '--gateway': wanted.gateway,
          '--ip-range': wanted.ipRange,
          '--ipam-driver': wanted.ipamDriver,
          '--subnet': wanted.subnet,
          '--scope': wanted.scope,
          '--ingress': wanted.ingress,
          '--attachable': wanted.attachable,
        }),
        ...repeated('--aux-address', wanted.auxAddresses),
        ...repeated('--opt', wanted.opts),
        ...repeated('--ipam-opt', wanted.ipamOpts),
        ...repeated('--label', wanted.labels),
      ];
      yield sh`docker network create ${options} -- ${network}`.with({ label: `create ${subject}` });
    } else if (present) {
      // Docker has taken the settings, and may spell them in its own way.
      if (checking) return;
      const pool = current.IPAM.Config?.find(({ Subnet }) => Subnet === wanted.subnet) ?? current.IPAM.Config?.[0];
      requireSettings(subject, [
        ['driver', ...drivers(current.Driver, wanted.driver)],
        ['scope', current.Scope, wanted.scope],
        ['ipamDriver', ...drivers(current.IPAM.Driver, wanted.ipamDriver)],
        ['subnet', pool?.Subnet, wanted.subnet],
        ['gateway', pool?.Gateway, wanted.gateway],
        ['ipRange', pool?.IPRange, wanted.ipRange],
        ['attachable', current.Attachable, wanted.attachable || undefined],
        ...pairSettings('option', current.Options, wanted.opts),
        ...pairSettings('label', current.Labels, wanted.labels),
      ]);
      const difference = firstDifference(subject, [
        ['ingress', current.Ingress, wanted.ingress || undefined],
        ...pairSettings('auxiliary address', pool?.AuxiliaryAddresses ?? null, wanted.auxAddresses),
        ...pairSettings('address option', current.IPAM.Options ?? null, wanted.ipamOpts),
      ]);
      if (difference) state.warn(difference, host);
      host.noop(`${subject} exists`);
    } else yield sh`docker network rm ${current.Id}`.with({ label: `remove ${subject}` });
  },
});
