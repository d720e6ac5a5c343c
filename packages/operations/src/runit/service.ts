import { operation, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { SERVICE } from '../services/arguments.ts';
import { ensureService, type ServiceManager } from '../services/ensure-service.ts';
import { auto } from './auto.ts';
import { MANAGED, manage } from './manage.ts';
import { waitRunsv } from './wait-runsv.ts';

/**
 * Manages a runit service, having it supervised first if need be. `enabled` is about its `down` file.
 *
 * @example
 * runit.service({ service: 'worker', enabled: true });
 */
export const service = operation({
  name: 'runit.service',
  args: { ...SERVICE, ...MANAGED },
  async *plan({ managed, svdir, sourcedir, enabled, ...goal }, { host }) {
    const { service } = goal;
    const { path, status, changing, ...before } = await host.getFact(facts.runit.RunitService, { service, svdir });
    const running = managed && goal.running;
    // This comes first, or runsv would start a service that is not to run.
    if (enabled !== undefined) yield* auto.plan({ service, auto: enabled, sourcedir });
    // Supervising a service only in order to stop it would run it for a moment.
    if (!before.managed && running === false && !enabled) return host.noop(`${service} is not supervised`);
    if (managed) {
      yield* manage.plan({ service, svdir, sourcedir });
      yield* waitRunsv.plan({ service, svdir });
    }

    const settled = changing ? undefined : status === 'run';
    const manager: ServiceManager = {
      scope: 'runit',
      // A newly supervised service may have started by itself: it needs no restart, but may need a stop.
      state: { running: status ? settled : managed && running === false },
      control: (action) => sh`sv ${action} ${path}`,
    };
    yield* ensureService(host, manager, { ...goal, running });
    if (!managed) yield* manage.plan({ service, managed, svdir, sourcedir });
  },
});
