import type { Area } from '@fig-deploy/core';

/** What a system package and its scripts may alter. They leave home folders and a site's own data alone. */
export const SYSTEM_WIDE: Area[] = [
  ...['packages', 'services', 'accounts', 'cron', 'kernel', 'network', 'firewall', 'selinux'],
  ...['/bin', '/boot', '/etc', '/lib', '/lib64', '/opt', '/run', '/sbin', '/usr', '/var'],
  ...['/srv/ftp', '/srv/http', '/srv/tftp', '/srv/www', '/snap', '/Applications', '/Library', '/home/linuxbrew'],
];

/** What the manager of a language's packages may alter: `folder`, or else wherever it puts a user's or everybody's. */
export function placesOf(manager: string, folder?: string): Area[] {
  return [`packages/${manager}`, ...(folder ? [folder] : ['/usr', '/opt', '/var/lib', '/root', '/home', '/Users'])];
}
