import { arg, fact, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { fieldsOf } from '../packaging/listing.ts';

export interface AptReleaseValue {
  version: string;
  /** The installed version is newer. */
  downgrade: boolean;
}

/** The version of a package that one release has; `null` if the package lists show none. */
export const AptRelease = fact({
  name: 'apt.AptRelease',
  dependsOn: PACKAGE_CHOICES,
  args: { package: arg.name(), release: arg.name() },
  command: ({ package: name, release }) => sh`
    version=$(apt-cache -o APT::Cmd::Pattern-Only=true show --no-all-versions -- ${`${name}/${release}`} 2>/dev/null |
      sed -n '/^Version: /{s///p;q;}')
    [ -n "$version" ] || exit 0
    installed=$(dpkg-query --show --showformat='\${Version}\n' -- ${name} 2>/dev/null | sed q)
    if dpkg --compare-versions "$installed" gt "$version"; then echo "$version older"; else echo "$version"; fi`,
  default: () => null,
  process(lines): AptReleaseValue | null {
    const { version, older } = fieldsOf<{ version: string; older?: string }>(
      lines.join('\n'),
      /^(?<version>\S+)(?<older> older)?$/,
    );
    return { version, downgrade: older !== undefined };
  },
});
