import { operation, type ShellCommand, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { SERVICE } from '../services/arguments.ts';
import { ensureService, SERVICE_AREAS, type ServiceManager } from '../services/ensure-service.ts';
import { SEEN } from '../services/watch.ts';

/**
 * Manages a launchd job by its label: a daemon when run as root, else one of the user's agents. A job whose property
 * list is named after its label is loaded in order to start it, and unloaded to stop it, so that `KeepAlive` does not
 * bring it back. A reload sends SIGHUP.
 *
 * @sampleOnly The test hosts do not run macOS.
 * @example
 * launchd.service({ service: 'com.example.agent', enabled: true });
 */
export const service = operation({
  name: 'launchd.service',
  args: { ...SERVICE },
  verify: true,
  touches: SERVICE_AREAS,
  async *plan(goal, context) {
    const { host } = context;
    const { domain, plist, loaded, ...state } = await host.getFact(facts.launchd.LaunchdService, {
      service: goal.service,
    });
    const target = `${domain}/${goal.service}`;
    const actions = new Map<string, ShellCommand>([
      [
        'start',
        sh`${loaded || !plist ? [] : sh`launchctl bootstrap ${domain} ${plist} &&`} launchctl kickstart ${target}`,
      ],
      ['stop', plist ? sh`launchctl bootout ${target}` : sh`launchctl kill TERM ${target}`],
      ['restart', sh`launchctl kickstart -k ${target}`],
      ['reload', sh`launchctl kill HUP ${target}`],
    ]);
    // A loaded job without a process may be about to start again.
    const running = state.running || (goal.running === false && loaded && plist !== null);
    const manager: ServiceManager = {
      scope: 'launchd',
      state: loaded || plist ? { ...state, running } : null,
      control: (action) => actions.get(action) ?? sh`launchctl ${action} ${target}`,
      setEnabled: (on) => sh`launchctl ${on ? 'enable' : 'disable'} ${target}`,
      watch: {
        // A job that has done its work and ended has not died.
        probe: sh`case $(launchctl print ${target} 2>&1) in
  *${'\n\tstate = running'}*) ;; *'last exit code = '[1-9]*) return ${SEEN.dead} ;; *) return ${SEEN.cannotTell} ;;
esac`,
        status: sh`launchctl print ${target} | grep -E 'state =|last exit|last terminating|std(out|err) path'`,
      },
      // Unloading takes a moment, and KeepAlive brings back a job that cannot be unloaded.
      mayLinger: true,
    };
    yield* ensureService(context, manager, goal);
  },
});
