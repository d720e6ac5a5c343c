import { operation, sh } from '@fig-deploy/core';
import { ADMIN_PATH, facts } from '@fig-deploy/facts';
import { SERVICE, serviceName } from '../services/arguments.ts';
import { ensureService, type ServiceManager } from '../services/ensure-service.ts';

const RUNNING: Record<string, boolean> = { started: true, inactive: true, stopped: false };

/**
 * Manages an OpenRC service. One that has crashed is reset and started again.
 *
 * @sampleOnly A service that has crashed.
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
  async *plan({ runlevel, ...goal }, { host }) {
    const { service } = goal;
    const found = await host.getFact(facts.openrc.OpenrcService, { service });
    // OpenRC holds a crashed service to be started until it is zapped.
    const reset = found?.status === 'crashed' ? sh`rc-service ${service} zap &&` : [];
    const manager: ServiceManager = {
      scope: 'OpenRC',
      state: found && { running: RUNNING[found.status], enabled: found.runlevels.includes(runlevel) },
      control: (action) => sh`${ADMIN_PATH} ${action === goal.command ? [] : reset} rc-service ${service} ${action}`,
      setEnabled: (on) => sh`${ADMIN_PATH} rc-update ${on ? 'add' : 'del'} ${service} ${runlevel}`,
    };
    yield* ensureService(host, manager, goal);
  },
});
