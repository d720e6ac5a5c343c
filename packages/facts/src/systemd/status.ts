import { fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';
import { unitAreas } from './areas.ts';
import { SYSTEMD_MANAGER, systemctl } from './systemctl.ts';

/** Whether each loaded unit is active, by its full name, such as `nginx.service`. */
export const SystemdStatus = fact({
  name: 'systemd.SystemdStatus',
  args: { ...SYSTEMD_MANAGER },
  requiresCommand: 'systemctl',
  dependsOn: unitAreas,
  command: (manager) => sh`${systemctl(manager)} list-units --all --full --plain --no-legend`,
  default: () => ({}),
  process: (lines): Record<string, boolean> =>
    Object.fromEntries(
      lines
        .map((line) => partsOf(line, /^[\s*●]*(\S+\.[a-z]+)\s+([a-z-]+)\s+([a-z]+)\s/, 'systemctl'))
        .filter(([, load]) => load !== 'not-found')
        .map(([unit, , active]) => [unit, active === 'active' || active === 'reloading' || active === 'refreshing']),
    ),
});
