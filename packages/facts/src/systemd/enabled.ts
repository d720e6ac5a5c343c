import { fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';
import { unitAreas } from './areas.ts';
import { SYSTEMD_MANAGER, systemctl } from './systemctl.ts';

/** Whether each unit file is enabled, by its full name. For an instance of a template, ask `SystemdUnit`. */
export const SystemdEnabled = fact({
  name: 'systemd.SystemdEnabled',
  args: { ...SYSTEMD_MANAGER },
  requiresCommand: 'systemctl',
  dependsOn: unitAreas,
  command: (manager) => sh`${systemctl(manager)} list-unit-files --full --no-legend`,
  default: () => ({}),
  process: (lines): Record<string, boolean> =>
    Object.fromEntries(
      lines
        .map((line) => partsOf(line, /^(\S+\.[a-z]+)\s+([a-z-]+)(?:\s|$)/, 'systemctl'))
        .map(([unit, state]) => [unit, state === 'enabled']),
    ),
});
