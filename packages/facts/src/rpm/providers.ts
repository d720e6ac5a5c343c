import { arg, fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { parseRpmEntries, RPM_QUERY, type RpmEntry } from './database.ts';

/** The installed packages that provide a virtual package or own a file. */
export const RpmProviders = fact({
  name: 'rpm.RpmProviders',
  dependsOn: SYSTEM_PACKAGES,
  args: {
    /** Such as `webserver`, `perl(JSON)` or `/usr/bin/dig`. */
    capability: arg.name(),
  },
  requiresCommand: 'rpm',
  default: () => [],
  successExitCodes: [0, 1],
  command: ({ capability }) => sh`rpm -q --whatprovides ${RPM_QUERY} -- ${capability}`,
  process: (lines): RpmEntry[] => parseRpmEntries(lines),
});
