import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';

export interface OpenrcServiceValue {
  /** Such as `started`, `stopped`, `crashed` or `inactive`. */
  status: string;
  /** The runlevels that start it. */
  runlevels: string[];
}

// The exit codes of `status`, which hold also for a script that words its own.
const STATUS: Record<string, string> = { 0: 'started', 4: 'stopping', 8: 'starting', 16: 'inactive', 32: 'crashed' };

/** The state of an OpenRC service; `null` if there is no such service. */
export const OpenrcService = fact({
  name: 'openrc.OpenrcService',
  args: {
    /** The service's name. */
    service: arg.name(),
  },
  command: ({ service }) => sh`${ADMIN_PATH}
    rc-service --exists=${service} || { [ $? = 1 ]; exit; }
    rc-service -- ${service} status >/dev/null 2>&1; echo $?
    for level in /etc/runlevels/*; do [ ! -e "$level"/${service} ] || echo "\${level##*/}"; done`,
  default: () => null,
  process: ([code = '', ...runlevels]): OpenrcServiceValue | null => ({ status: STATUS[code] ?? 'stopped', runlevels }),
});
