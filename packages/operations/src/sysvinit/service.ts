import { operation, sh } from '@fig-deploy/core';
import { ADMIN_PATH, facts } from '@fig-deploy/facts';
import { SERVICE } from '../services/arguments.ts';
import { ensureService, SERVICE_AREAS, type ServiceManager } from '../services/ensure-service.ts';
import { scriptProbe } from '../services/watch.ts';
import { RUNLEVEL_FOLDERS } from './enable.ts';

/**
 * Manages a service by its script in `/etc/init.d`, whose `status` must exit with 0 while it runs. `enabled` needs
 * `update-rc.d` or `chkconfig`; without them, use `sysvinit.enable`.
 *
 * @sampleOnly `chkconfig`, which is tested with a stand-in.
 * @example
 * sysvinit.service({ service: 'nginx', enabled: true });
 */
export const service = operation({
  name: 'sysvinit.service',
  args: { ...SERVICE },
  verify: true,
  touches: [...SERVICE_AREAS, ...RUNLEVEL_FOLDERS],
  async *plan(goal, context) {
    const { host } = context;
    const { service } = goal;
    const status = sh`${ADMIN_PATH} /etc/init.d/${service} status`;
    const manager: ServiceManager = {
      scope: '/etc/init.d',
      state: await host.getFact(facts.sysvinit.InitdService, { service }),
      control: (action) => sh`${ADMIN_PATH} /etc/init.d/${service} ${action}`,
      setEnabled: (on) => sh`${ADMIN_PATH}
        if command -v update-rc.d >/dev/null; then update-rc.d ${service} defaults && update-rc.d ${service} ${on ? 'enable' : 'disable'}
        elif command -v chkconfig >/dev/null; then chkconfig --add ${service} && chkconfig ${service} ${on ? 'on' : 'off'}
        else echo 'There is neither update-rc.d nor chkconfig. Use sysvinit.enable.' >&2; exit 1
        fi`,
      watch: { probe: scriptProbe(status), status },
      mayLinger: true,
    };
    yield* ensureService(context, manager, goal);
  },
});
