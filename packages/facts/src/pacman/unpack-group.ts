import { arg, fact, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';

/** The packages that installing a name stands for: a group's members, a virtual package's provider, or itself. */
export const PacmanUnpackGroup = fact({
  name: 'pacman.PacmanUnpackGroup',
  dependsOn: PACKAGE_CHOICES,
  args: {
    /** The name of a package, a group or a virtual package. */
    package: arg.name(),
  },
  requiresCommand: 'pacman',
  // Given a virtual package, -Q names its installed provider.
  command: ({ package: name }) => sh`
    pacman -Si -- ${name} >/dev/null 2>&1 && printf '%s\n' ${name} ||
      pacman -Sgq -- ${name} 2>/dev/null || pacman -Qq -- ${name} 2>/dev/null || :`,
  default: () => [],
  process: (lines): string[] => lines,
});
