import { arg, fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { parseRpmEntries, RPM_QUERY, type RpmEntry } from './database.ts';

/** The name, version and architecture of an `.rpm` file or of an installed package; `null` if there is neither. */
export const RpmPackage = fact({
  name: 'rpm.RpmPackage',
  dependsOn: ({ package: name }) => (name.includes('/') || /\.(deb|rpm)$/.test(name) ? [name] : SYSTEM_PACKAGES),
  args: {
    /** The path of an `.rpm` file on the host, or the name of a package. */
    package: arg.name(),
  },
  requiresCommand: 'rpm',
  command: ({ package: name }) =>
    sh`if [ -f ${name} ]; then rpm -qp --nomanifest ${RPM_QUERY} -- ${name}; else rpm -q ${RPM_QUERY} -- ${name} || :; fi`,
  process: (lines): RpmEntry | null => parseRpmEntries(lines)[0] ?? null,
});
