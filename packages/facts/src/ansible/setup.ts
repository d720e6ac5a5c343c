import { arg, fact } from '@fig-deploy/core';
import { clockFacts } from './clock.ts';
import { distributionFacts } from './distribution.ts';
import { hardwareFacts } from './hardware.ts';
import { localFacts } from './local.ts';
import { mountFacts } from './mounts.ts';
import { networkFacts } from './network.ts';
import { type Facts, lacking, Readings, readingsCommand } from './readings.ts';
import { linuxFacts, systemFacts } from './system.ts';
import { virtualizationFacts } from './virtualization.ts';

/**
 * The common facts of Ansible's `setup`, with its names and values. One that we cannot give is an `Error` that says why,
 * and one that Ansible would not give either is `undefined`.
 */
export const Setup = fact({
  name: 'ansible.Setup',
  args: { python: arg.name().optional() },
  constant: true,
  dependsOn: [],
  keepLocale: true,
  command: ({ python }) => readingsCommand(python),
  process: (_, { stdout, args }) => factsFrom(new Readings(stdout.toString()), args.python !== undefined),
});

function factsFrom(readings: Readings, pythonIsChosen: boolean): Facts {
  const distribution = distributionFacts(readings);
  const common = { ...systemFacts(readings), ...clockFacts(readings), ...distribution, local: localFacts(readings) };
  if (readings.text('uname-s') !== 'Linux')
    return { ...lacking('interfaces', 'It is gathered only on Linux.'), ...common };
  return {
    // First, so that an interface cannot take the name of another fact.
    ...networkFacts(readings),
    ...common,
    ...linuxFacts(readings, pythonIsChosen || distribution.pkg_mgr === 'apt' || distribution.distribution === 'Fedora'),
    ...hardwareFacts(readings),
    ...mountFacts(readings),
    ...virtualizationFacts(readings),
  };
}
