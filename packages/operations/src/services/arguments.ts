import { arg } from '@fig-deploy/core';
import { operand } from '../packaging/arguments.ts';

export const runningState = arg.union(
  arg.boolean(),
  arg.custom<null>(
    'null',
    (value) => value === null,
    (text) => (text === 'null' ? null : text),
  ),
);

export const serviceName = operand.check(
  (name) => !/[/\s]|^\.\.?$/.test(name),
  'must be the name of one service, without spaces or "/"',
);

export const SERVICE_ACTIONS = {
  /** Restart the service, unless it is stopped or this operation has just started it. */
  restarted: arg.boolean().default(false),
  /** Have the service reload its configuration, unless it is stopped or has just been started or restarted. */
  reloaded: arg.boolean().default(false),
  /** One more action to pass to the service manager on every run, such as `force-reload`. */
  command: operand.optional(),
  /** Whether the service should start at boot. By default that is left as it is. */
  enabled: arg.boolean().optional(),
};

export const SERVICE_NAME = {
  /** The service's name. */
  service: serviceName,
};

export const SERVICE = {
  ...SERVICE_NAME,
  /** Whether the service should be running; `null` leaves that as it is. */
  running: runningState.default(true),
  ...SERVICE_ACTIONS,
};
