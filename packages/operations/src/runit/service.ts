import { operation, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { SERVICE } from '../services/arguments.ts';
import { ensureService, SERVICE_AREAS, type ServiceManager } from '../services/ensure-service.ts';
import { SEEN } from '../services/watch.ts';
import { auto } from './auto.ts';
import { MANAGED, manage } from './manage.ts';
import { waitRunsv } from './wait-runsv.ts';

const SUSPECT_SECONDS = 2;
const CHECK_SECONDS = 80;

/**
 * Manages a runit service, having it supervised first if need be. `enabled` is about its `down` file.
 *
 * @example
 * runit.service({ service: 'worker', enabled: true });
 */
export const service = operation({
  name: 'runit.service',
  args: { ...SERVICE, ...MANAGED },
  verify: true,
  touches: SERVICE_AREAS,
  async *plan({ managed, svdir, sourcedir, enabled, ...goal }, context) {
    const { host } = context;
    const { service } = goal;
    const { path, status, changing, seconds, ...before } = await host.getFact(facts.runit.RunitService, {
      service,
      svdir,
    });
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
      state: { running: status ? settled : managed && running === false, suspect: (seconds ?? 0) < SUSPECT_SECONDS },
      // sv gives up on the service's `check` script after seven seconds.
      control: (action) =>
        action === 'start' || action === 'restart'
          ? sh`sv ${action} ${path} || { [ -x ${path}/check ] && [ "$(cat ${path}/supervise/stat)" = run ] && sv -w ${CHECK_SECONDS} check ${path}; }`
          : sh`sv ${action} ${path}`,
      watch: {
        // One that is down and wanted so has ended itself, with `sv once` or `sv down`.
        probe: sh`said=$(sv status ${path}); case \${said%%;*} in
  run:*) ;; *'want up'* | finish:*) return ${SEEN.dead} ;; down:*) return ${SEEN.cannotTell} ;; *) return ${SEEN.dead} ;;
esac`,
        mark: sh`cat ${path}/supervise/pid`,
        status: sh`sv status ${path}`,
        logs: [`${path}/log/main/current`, `/var/log/runit/${service}/current`],
      },
    };
    yield* ensureService(context, manager, { ...goal, running });
    if (!managed) yield* manage.plan({ service, managed, svdir, sourcedir });
  },
});
