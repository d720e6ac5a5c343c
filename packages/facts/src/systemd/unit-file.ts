import { fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';
import { unitAreas } from './areas.ts';
import { SYSTEMD_MANAGER, systemctl, unitName } from './systemctl.ts';

/** What `systemctl is-enabled` says. Unlike `show`, it knows init scripts and works where systemd is not running. */
export const SystemdUnitFile = fact({
  name: 'systemd.SystemdUnitFile',
  args: { unit: unitName, ...SYSTEMD_MANAGER },
  requiresCommand: 'systemctl',
  dependsOn: unitAreas,
  successExitCodes: [0, 1, 4],
  command: ({ unit, ...manager }) => sh`${systemctl(manager)} is-enabled -- ${unit}`,
  process(lines, { stderr }): string {
    const state = lines.at(-1);
    if (state) return partsOf(state, /^([a-z-]+)$/, 'systemctl is-enabled').join('');
    if (/unit file state.*No such file/.test(stderr)) return 'not-found';
    throw new Error(stderr.trim());
  },
});
