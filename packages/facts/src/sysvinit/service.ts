import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';

/** Whether a script in `/etc/init.d` says that it runs, and is started in a runlevel; `null` if there is no such script. */
export const InitdService = fact({
  name: 'sysvinit.InitdService',
  args: {
    /** The script's name. */
    service: arg.name(),
  },
  dependsOn: ['services', 'packages', '/etc/init.d', '/etc/rc.d', ...[...'S2345'].map((level) => `/etc/rc${level}.d`)],
  command: ({ service }) => sh`${ADMIN_PATH}
    [ -x /etc/init.d/${service} ] || exit 0
    if /etc/init.d/${service} status >/dev/null 2>&1; then echo running; else echo stopped; fi
    for link in /etc/rc[S2-5].d/S[0-9][0-9]${service}; do [ ! -e "$link" ] || echo enabled; done`,
  default: () => null,
  process: (lines): { running: boolean; enabled: boolean } | null => ({
    running: lines.includes('running'),
    enabled: lines.includes('enabled'),
  }),
});

/** The links that start or stop a script in one runlevel's folder. */
export const RunlevelLinks = fact({
  name: 'sysvinit.RunlevelLinks',
  args: { folder: arg.name(), service: arg.name() },
  dependsOn: ({ folder }) => [folder],
  command: ({ folder, service }) =>
    sh`for link in ${folder}/[SK][0-9][0-9]${service}; do [ ! -e "$link" ] || printf '%s\n' "$link"; done`,
  process: (lines): string[] => lines,
});
