import { arg, fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { fieldsOf } from '../packaging/listing.ts';

export interface DebPackageValue {
  name: string;
  version: string;
  architecture: string;
}

const FORMAT = '${Package} ${Version} ${Architecture}\\n';

/** The name, version and architecture of a `.deb` file or of an installed package; `null` if there is neither. */
export const DebPackage = fact({
  name: 'deb.DebPackage',
  dependsOn: ({ package: name }) => (name.includes('/') || /\.(deb|rpm)$/.test(name) ? [name] : SYSTEM_PACKAGES),
  args: {
    /** The path of a `.deb` file on the host, or the name of a package. */
    package: arg.name(),
  },
  requiresCommand: 'dpkg-deb',
  command: ({ package: name }) => sh`
    if [ -f ${name} ]; then dpkg-deb --show --showformat=${FORMAT} -- ${name}
    else dpkg-query --show --showformat=${`\${db:Status-Status} ${FORMAT}`} -- ${name} 2>/dev/null | sed -n 's/^installed //p'
    fi`,
  default: () => null,
  process: ([line = '']): DebPackageValue | null =>
    fieldsOf<DebPackageValue>(line, /^(?<name>\S+) (?<version>\S+) (?<architecture>\S+)$/),
});
