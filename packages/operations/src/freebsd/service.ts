import { operation, sh } from '@fig-deploy/core';
import { facts, inJail, JAIL, rcFiles } from '@fig-deploy/facts';
import { SERVICE } from '../services/arguments.ts';
import { ensureService, SERVICE_AREAS, type ServiceManager } from '../services/ensure-service.ts';
import { scriptProbe } from '../services/watch.ts';

/**
 * Manages a FreeBSD rc.d service, which can run whether or not it is enabled. `enabled` needs FreeBSD 13 or later.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 * @example
 * freebsd.service({ service: 'nginx', enabled: true });
 */
export const service = operation({
  name: 'freebsd.service',
  args: { ...SERVICE, ...JAIL },
  verify: true,
  touches: ({ jail }) => [...SERVICE_AREAS, ...rcFiles(jail)],
  async *plan({ jail, ...goal }, context) {
    const { host } = context;
    const rc = sh`${inJail('service', jail)} ${goal.service}`;
    const manager: ServiceManager = {
      scope: jail === undefined ? 'rc.d' : `The jail ${jail}`,
      state: await host.getFact(facts.freebsd.ServiceStatus, { service: goal.service, jail }),
      // With the prefix, rc does not insist that the service is enabled.
      control: (action) => sh`${rc} ${action === goal.command ? action : `one${action}`}`,
      setEnabled: (on) => sh`${rc} ${on ? 'enable' : 'disable'}`,
      watch: { probe: scriptProbe(sh`${rc} onestatus`), status: sh`${rc} onestatus` },
      mayLinger: true,
    };
    yield* ensureService(context, manager, goal);
  },
});
