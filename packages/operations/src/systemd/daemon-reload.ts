import { operation, type ShellCommand, sh } from '@fig-deploy/core';
import { SYSTEMD_MANAGER, type SystemdManager, systemctl } from '@fig-deploy/facts';

/**
 * Has systemd read its unit files again. `systemd.service` does so itself when the files of its unit have changed.
 *
 * @example
 * systemd.daemonReload({ sudo: true });
 */
export const daemonReload = operation({
  name: 'systemd.daemonReload',
  idempotent: false,
  args: { ...SYSTEMD_MANAGER },
  *plan(manager) {
    yield reloadUnitFiles(manager);
  },
});

export function reloadUnitFiles(manager: SystemdManager): ShellCommand {
  return sh`${systemctl(manager)} daemon-reload`.with({
    label: 'reload the unit files',
    effects: [],
    touches: ['services'],
  });
}
