import { arg, fact, sh } from '@fig-deploy/core';
import { numberIn } from '../tool-output.ts';
import { inJail, JAIL, rcFiles } from './jail.ts';

/**
 * Whether an rc.d service is running and enabled; `null` if there is no such script.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 */
export const ServiceStatus = fact({
  name: 'freebsd.ServiceStatus',
  args: {
    /** The script's name. */
    service: arg.name(),
    ...JAIL,
  },
  dependsOn: ({ jail }) => ['services', 'packages', ...rcFiles(jail), '/etc/rc.d', '/usr/local/etc/rc.d'],
  command: ({ service, jail }) => sh`
    rc() { ${inJail('service', jail)} "$@"; }
    scripts=$(rc -l) || exit
    printf '%s\n' "$scripts" | grep -Fqx -e ${service} || exit 0
    rc ${service} onestatus >/dev/null 2>&1; echo $?
    rc ${service} enabled >/dev/null 2>&1; echo $?`,
  default: () => null,
  process: ([running, enabled]): { running: boolean; enabled: boolean } | null => ({
    running: numberIn(running, 'service') === 0,
    enabled: numberIn(enabled, 'service') === 0,
  }),
});
