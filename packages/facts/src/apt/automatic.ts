import { fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';
import { rowsOf } from '../packaging/listing.ts';

// The answer needs no package lists, and loading them can take a second.
const NO_LISTS = ['Etc::SourceList=/dev/null', 'Etc::SourceParts=/dev/null', 'Cache::pkgcache=', 'Cache::srcpkgcache='];

/** The packages that apt keeps only while another needs them. */
export const AptAutomatic = fact({
  name: 'apt.AptAutomatic',
  dependsOn: SYSTEM_PACKAGES,
  command: () =>
    sh`! command -v apt-mark >/dev/null || apt-mark ${NO_LISTS.flatMap((option) => ['-o', `Dir::${option}`])} showauto`,
  process: (lines): string[] => rowsOf<{ name: string }>(lines, /^(?<name>\S+)$/).map(({ name }) => name),
});
