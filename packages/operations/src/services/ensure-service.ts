import { type Host, OperationError, type Plan, type ShellCommand } from '@fig-deploy/core';
import { expectation, foreseen } from '../foreseen.ts';

export interface ServiceGoal {
  readonly service: string;
  readonly running: boolean | null;
  readonly enabled?: boolean;
  readonly restarted?: boolean;
  readonly reloaded?: boolean;
  readonly command?: string;
}

export interface ServiceState {
  /** Undefined while it is neither up nor down, so that both a start and a stop have work to do. */
  readonly running?: boolean;
  /** Undefined where it is not known, so that it is set either way. */
  readonly enabled?: boolean;
}

/** What the shared routine needs to know about one init system. */
export interface ServiceManager {
  /** Such as `OpenRC`. It also tells these services from the host's others. */
  readonly scope: string;
  /** `null` if there is no such service. */
  readonly state: ServiceState | null;
  /** `start`, `stop`, `restart`, `reload`, or the user's own action. */
  control(action: string): ShellCommand;
  /** Absent where `enabled` is dealt with elsewhere. */
  setEnabled?(enabled: boolean): ShellCommand;
}

/** Compares a service's wanted state with its actual one, and yields what is to be done. */
export async function* ensureService(host: Host, manager: ServiceManager, goal: ServiceGoal): Plan {
  const { service, running, enabled, command } = goal;
  const { scope, state, setEnabled } = manager;
  if (!state) {
    if (!running && !enabled && !command) return host.noop(`there is no ${service}`);
    throw new OperationError(`${scope} has no service ${service}. Check the name, or install it first.`);
  }

  const pending = await foreseen<boolean>(host);
  const actual = (key: keyof ServiceState): boolean | undefined => pending([scope, service, key]) ?? state[key];
  const set = (key: keyof ServiceState, after: boolean, verb: string, work: ShellCommand): ShellCommand =>
    work.with({
      label: `${verb} ${service}`,
      changes: [
        { kind: 'attribute', subject: service, attribute: key, before: actual(key)?.toString(), after: `${after}` },
      ],
      effects: [expectation([scope, service, key], after)],
      partialEffects: true,
    });
  const act = (action: string): ShellCommand => manager.control(action).with({ label: `${action} ${service}` });

  const steps: ShellCommand[] = [];
  // Some init systems start and stop only what is enabled, so enabling comes first and disabling last.
  if (setEnabled && enabled === true && actual('enabled') !== true)
    steps.push(set('enabled', true, 'enable', setEnabled(true)));
  if (running === false) {
    if (actual('running') !== false) steps.push(set('running', false, 'stop', manager.control('stop')));
  } else if (actual('running') === false) {
    if (running) steps.push(set('running', true, 'start', manager.control('start')));
  } else if (goal.restarted) steps.push(act('restart'));
  else if (running && !actual('running')) steps.push(set('running', true, 'start', manager.control('start')));
  else if (goal.reloaded) steps.push(act('reload'));
  if (command) steps.push(act(command));
  if (setEnabled && enabled === false && actual('enabled') !== false)
    steps.push(set('enabled', false, 'disable', setEnabled(false)));

  if (steps.length === 0) host.noop(`${service} is already as wanted`);
  yield* steps;
}
