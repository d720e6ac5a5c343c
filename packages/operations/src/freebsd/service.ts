import { operation, sh } from '@fig-deploy/core';
import { facts, inJail, JAIL } from '@fig-deploy/facts';
import { SERVICE } from '../services/arguments.ts';
import { ensureService, type ServiceManager } from '../services/ensure-service.ts';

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
  async *plan({ jail, ...goal }, { host }) {
    const rc = sh`${inJail('service', jail)} ${goal.service}`;
    const manager: ServiceManager = {
      scope: jail === undefined ? 'rc.d' : `The jail ${jail}`,
      state: await host.getFact(facts.freebsd.ServiceStatus, { service: goal.service, jail }),
      // With the prefix, rc does not insist that the service is enabled.
      control: (action) => sh`${rc} ${action === goal.command ? action : `one${action}`}`,
      setEnabled: (on) => sh`${rc} ${on ? 'enable' : 'disable'}`,
    };
    yield* ensureService(host, manager, goal);
  },
});
