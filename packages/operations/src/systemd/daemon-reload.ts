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
  const reload = sh`${systemctl(manager)} daemon-reload`;
  return reload.with({
    wayBack: () => ({ again: reload }),
    label: 'reload the unit files',
    effects: [],
    touches: ['services'],
  });
}
