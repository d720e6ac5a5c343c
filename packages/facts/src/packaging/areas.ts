import type { Area } from '@fig-deploy/core';

/** What the system's own manager has installed, as against pip, npm and the like. */
export const SYSTEM_PACKAGES: Area[] = ['packages/system'];

/** Where the system's managers keep their package lists. */
export const PACKAGE_LISTS: Area[] = [
  ...['apt', 'dnf', 'libdnf5', 'yum', 'zypp', 'apk'].map((name) => `/var/cache/${name}`),
  '/var/lib/apt',
  '/var/lib/pacman/sync',
  '/var/db/pkg',
  '/opt/homebrew/Library',
];

/** All that decides what the system's manager would do. */
export const PACKAGE_CHOICES: Area[] = [
  ...SYSTEM_PACKAGES,
  ...PACKAGE_LISTS,
  'packages/taps',
  ...['apt', 'dnf', 'yum', 'yum.conf', 'yum.repos.d', 'pki', 'zypp', 'apk', 'pacman.conf', 'pacman.d', 'pkg'].map(
    (name) => `/etc/${name}`,
  ),
  '/usr/local/etc/pkg',
  '/usr/share/keyrings',
];
