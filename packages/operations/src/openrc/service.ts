import { operation, sh } from '@fig-deploy/core';
import { ADMIN_PATH, facts, openrcStatus } from '@fig-deploy/facts';
import { SERVICE, serviceName } from '../services/arguments.ts';
import { ensureService, SERVICE_AREAS, type ServiceManager } from '../services/ensure-service.ts';
import { SEEN } from '../services/watch.ts';

const RUNNING: Record<string, boolean> = { started: true, inactive: true, stopped: false };

/**
 * Manages an OpenRC service. One that has crashed is reset and started again.
 *
 * @example
 * openrc.service({ service: 'nginx', enabled: true });
 */
export const service = operation({
  name: 'openrc.service',
  args: {
    ...SERVICE,
    /** The runlevel that `enabled` is about. */
    runlevel: serviceName.default('default'),
  },
  verify: true,
  touches: [...SERVICE_AREAS, '/etc/runlevels'],
  async *plan({ runlevel, ...goal }, context) {
    const { host } = context;
    const { service } = goal;
    const found = await host.getFact(facts.openrc.OpenrcService, { service });
    // OpenRC holds a crashed service to be started until it is zapped.
    const reset = found?.status === 'crashed' ? sh`rc-service ${service} zap &&` : [];
    const manager: ServiceManager = {
      scope: 'OpenRC',
      state: found && { running: RUNNING[found.status], enabled: found.runlevels.includes(runlevel) },
      control: (action) => sh`${ADMIN_PATH} ${action === goal.command ? [] : reset} rc-service ${service} ${action}`,
      setEnabled: (on) => sh`${ADMIN_PATH} rc-update ${on ? 'add' : 'del'} ${service} ${runlevel}`,
      watch: {
        // A pid file may be that of the process before.
        probe: sh`${ADMIN_PATH} ${openrcStatus(service)}
case $code in 0) ;; 8 | 16) return ${SEEN.cannotTell} ;; 32) return ${SEEN.notYet} ;; *) return ${SEEN.dead} ;; esac`,
        mark: sh`cat /run/openrc/options/${service}/start_count 2>/dev/null`,
        status: sh`${ADMIN_PATH} rc-service -- ${service} status`,
      },
    };
    yield* ensureService(context, manager, goal);
  },
});
