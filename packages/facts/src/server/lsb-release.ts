import { fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';

/** What `lsb_release` says: `id`, `description`, `release` and `codename`. `null` without that program; `OsRelease` needs none. */
export const LsbRelease = fact({
  name: 'server.LsbRelease',
  dependsOn: ['/etc/os-release', '/usr/lib/os-release', '/etc/lsb-release', '/usr/bin/lsb_release'],
  command: () => sh`command -v lsb_release >/dev/null || exit 0; lsb_release -i -d -r -c`,
  default: () => null,
  process(lines): { id: string; description: string; release: string; codename: string } | null {
    const field = (label: string): string =>
      partsOf(
        lines.find((line) => line.startsWith(label)) ?? lines[0],
        new RegExp(`^${label}:\\s*(.*)$`),
        'lsb_release',
      ).join('');
    return {
      id: field('Distributor ID'),
      description: field('Description'),
      release: field('Release'),
      codename: field('Codename'),
    };
  },
});
