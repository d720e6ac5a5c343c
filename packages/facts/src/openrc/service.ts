import { arg, fact, type ShellCommand, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { numberIn } from '../tool-output.ts';

export interface OpenrcServiceValue {
  /** Such as `started`, `stopped`, `crashed` or `inactive`. */
  status: string;
  /** The runlevels that start it. */
  runlevels: string[];
}

// The exit codes of `status`, which hold also for a script that words its own.
const STATUS: Record<number, string> = {
  ...{ 0: 'started', 1: 'stopped', 3: 'stopped', 4: 'stopping' },
  ...{ 8: 'starting', 16: 'inactive', 32: 'crashed', 64: 'crashed' },
};

/** Sets `$code` and `$said` from a service's `status`. Debian's OpenRC does not notice a crash, so the pid is checked too. */
export function openrcStatus(service: string): ShellCommand {
  return sh`said=$(rc-service -- ${service} status 2>&1); code=$?
if [ $code = 0 ] && [ -d /proc/1 ]; then
  file= pid=; { read -r file </run/openrc/options/${service}/pidfile; read -r pid <"$file"; } 2>/dev/null
  case $pid in '' | *[!0-9]*) ;; *) [ -d /proc/$pid ] || code=32 ;; esac
fi`;
}

/** The state of an OpenRC service; `null` if there is no such service. */
export const OpenrcService = fact({
  name: 'openrc.OpenrcService',
  args: {
    /** The service's name. */
    service: arg.name(),
  },
  dependsOn: ['services', 'packages', '/etc/init.d', '/etc/conf.d', '/etc/runlevels'],
  command: ({ service }) => sh`${ADMIN_PATH}
    rc-service --exists=${service} || { [ $? = 1 ]; exit; }
    ${openrcStatus(service)}
    echo $code; set -f; echo $said; set +f
    for level in /etc/runlevels/*; do [ ! -e "$level"/${service} ] || echo "\${level##*/}"; done`,
  default: () => null,
  process([code, said, ...runlevels], { args }): OpenrcServiceValue | null {
    const status = STATUS[numberIn(code, 'rc-service')];
    if (status) return { status, runlevels };
    // A script that words its own status may choose any code for "stopped"; a broken one says what is wrong.
    if (!/syntax error|not found|permission denied/i.test(said ?? '')) return { status: 'stopped', runlevels };
    throw new Error(`the status of ${args.service} ended with ${code}: ${said}`);
  },
});
