import { fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { BREW_PATH } from '../brew/path.ts';

const MANAGERS = ['apt', 'dnf', 'yum', 'zypper', 'pacman', 'apk', 'pkg', 'brew'] as const;

type Manager = (typeof MANAGERS)[number];

const NATIVE: Record<string, readonly Manager[]> = {
  debian: ['apt'],
  ubuntu: ['apt'],
  fedora: ['dnf', 'yum'],
  rhel: ['dnf', 'yum'],
  suse: ['zypper'],
  arch: ['pacman'],
  alpine: ['apk'],
};

/** The host's own package manager. Distributions also package each other's, so their own comes first. */
export const SystemPackageManager = fact({
  name: 'server.SystemPackageManager',
  command: () => sh`${ADMIN_PATH} ${BREW_PATH}
    [ ! -r /etc/os-release ] || . /etc/os-release
    echo $ID $ID_LIKE
    for name in ${MANAGERS}; do ! command -v $name >/dev/null || echo $name; done`,
  process([family = '', ...installed]): Manager | null {
    const native = family.split(' ').flatMap((id) => NATIVE[id] ?? []);
    return [...native, ...MANAGERS].find((name) => installed.includes(name)) ?? null;
  },
  dependsOn: (_, found) => (found ? [] : ['packages']),
});
