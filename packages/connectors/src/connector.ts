import { ArgumentError, type ConnectContext, registerConnector } from '@fig-deploy/core';
import { unlessInterrupted } from './interruption.ts';
import { Session } from './session/session.ts';
import type { Transport } from './transport.ts';

export interface Connector {
  /** The word after `@` in a host's name. */
  readonly name: string;
  /** Called once for each host. An error thrown here marks the host as unreachable. */
  connect(context: ConnectContext): Transport | Promise<Transport>;
}

/** Registers a connector, so that hosts named `@name/target` are reached through it. */
export function connector(definition: Connector): void {
  if (typeof definition?.name !== 'string' || !/^[\w-]+$/.test(definition.name)) {
    throw new ArgumentError("connector() needs a name of letters, digits, - and _, without the @, such as 'kubectl'.");
  }
  if (typeof definition.connect !== 'function') {
    throw new ArgumentError(`The connector @${definition.name} needs a connect function that returns a transport.`);
  }
  registerConnector({
    name: definition.name,
    async connect(context) {
      const connecting = Promise.resolve(definition.connect(context));
      return Session.start(await unlessInterrupted(context, connecting, (late) => late.close?.('failed')), context);
    },
  });
}
