import { arg, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { SYSTEMD_MANAGER, systemctl, unitName } from '@fig-deploy/facts';
import { expectation, foreseen } from '../foreseen.ts';
import { runningState, SERVICE_ACTIONS } from '../services/arguments.ts';
import { ensureService } from '../services/ensure-service.ts';
import { daemonReload } from './daemon-reload.ts';
import { foreseeUnit, readUnit, readUnitFile } from './unit-state.ts';

// `systemctl enable` and `disable` leave these as they are.
const FIXED = ['static', 'indirect', 'generated', 'transient', ''];

/**
 * Manages a systemd unit of any type: a service, socket, timer, target, mount or instance of a template. If the unit's
 * files have changed, systemd reads them again first. `enabled` has no effect on a static unit. When a unit fails to
 * start, the error includes the end of its log.
 *
 * @sampleOnly `machine`, since the test host runs no containers of its own.
 * @example
 * systemd.service({ service: 'nginx', enabled: true });
 * systemd.service({ service: 'backup.timer', enabled: true, userName: 'app' });
 * systemd.service({ service: 'apache2', masked: true });
 */
export const service = operation({
  name: 'systemd.service',
  args: {
    /** The unit's name, such as `nginx`, `backup.timer` or `worker@2`. */
    service: unitName,
    /** Whether the unit should be active: by default yes, unless it is to be masked. `null` leaves that as it is. */
    running: runningState.optional(),
    ...SERVICE_ACTIONS,
    /** Whether the unit should be masked, so that nothing can start it. By default that is left as it is. */
    masked: arg.boolean().optional(),
    /** Have systemd read all unit files first. That counts as a change only if this unit's files had changed. */
    daemonReload: arg.boolean().default(false),
    ...SYSTEMD_MANAGER,
  },
  subject: ({ service }) => service.replace(/\.service$/, ''),
  check: ({ masked, running, enabled }) =>
    masked && (running || enabled) ? 'a masked unit can be neither running nor enabled.' : undefined,
  async *plan({ service, masked, userMode, machine, userName, ...goal }, { host, preview }) {
    const manager = { userMode, machine, userName };
    const ctl = systemctl(manager);
    const running = goal.running === undefined ? !masked : goal.running;
    const read = running === null && !goal.restarted && !goal.reloaded ? readUnitFile : readUnit;
    let [unit, pending] = await Promise.all([read(host, service, manager), foreseen<boolean>(host)]);

    if (unit.stale && goal.daemonReload) yield* daemonReload.plan(manager);
    else if (unit.stale || goal.daemonReload)
      yield sh`${ctl} daemon-reload`.with({ label: 'reload the unit files', changedWhen: false, effects: [] });
    // A generator may have made the unit only now.
    if (goal.daemonReload && !unit.exists) unit = await read(host, service, manager);
    if (preview && !unit.exists && !userMode && !userName && !machine) unit = await foreseeUnit(host, unit);

    const { id, file } = unit;
    const scope = userMode || userName ? `${userName ?? 'The user'}'s systemd` : 'systemd';
    const key = [scope, machine ?? '', id, 'masked'];
    const isMasked = pending(key) ?? file.startsWith('masked');
    const setMasked = (verb: string, flags: string[] = []): ShellCommand =>
      sh`${ctl} ${verb} ${flags} -- ${id}`.with({
        label: `${verb} ${id}`,
        changes: [{ kind: 'attribute', subject: id, attribute: 'masked', before: `${isMasked}`, after: `${masked}` }],
        effects: [expectation(key, masked)],
      });

    if (isMasked && masked === false) yield setMasked('unmask', file === 'masked-runtime' ? ['--runtime'] : []);
    else if (isMasked && (running || goal.enabled))
      throw new OperationError(`${id} is masked. Add \`masked: false\` to unmask it.`);

    // A mask hides whether the unit is enabled.
    const enabled = isMasked && masked === false ? undefined : file === 'enabled';
    yield* ensureService(
      host,
      {
        scope: machine ? `${scope} in ${machine}` : scope,
        state: unit.exists ? { running: unit.running, enabled } : null,
        control: (action) =>
          sh`${ctl} ${action} -- ${id} || { code=$?; ${ctl} status --no-pager --full --lines=15 -- ${id} >&2; exit $code; }`.with(
            {
              explain: ({ stderr }) => `Could not ${action} ${id}:\n${stderr.trim()}`,
            },
          ),
        setEnabled: (on) => sh`${ctl} ${on ? 'enable' : 'disable'} -- ${id}`,
      },
      { ...goal, service: id, running, enabled: unit.exists && FIXED.includes(file) ? undefined : goal.enabled },
    );
    if (masked && (!isMasked || file === 'masked-runtime')) yield setMasked('mask');
  },
});
