import type { SystemdManager } from './systemctl.ts';

const SYSTEM = [
  'services',
  'packages',
  '/etc/systemd',
  '/run/systemd',
  '/lib/systemd',
  '/usr/lib/systemd',
  '/usr/local/lib/systemd',
  '/etc/init.d',
];

/** What the state of a unit follows from. A user's units, and a container's, may be in any folder. */
export function unitAreas({ userMode, userName, machine }: SystemdManager): string[] {
  return userMode || userName || machine ? ['services', 'packages', 'accounts', '/'] : SYSTEM;
}
