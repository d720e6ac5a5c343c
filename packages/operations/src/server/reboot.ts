import { readFile } from 'node:fs/promises';
import {
  arg,
  type CallContext,
  CommandError,
  ConnectionError,
  call,
  FigDeployError,
  OperationError,
  operation,
  type ShellCommand,
} from '@fig-deploy/core';
import { BootId } from '@fig-deploy/facts';
import { asAdmin } from './admin-command.ts';
import { pause, poll, positiveSeconds, within } from './poll.ts';

// A host that goes down at once may never answer, nor close the connection.
const ANSWER_SECONDS = 10;

/**
 * Reboots the host, waits until it answers with a new boot id, and goes on over the new connection. It refuses to
 * reboot the Linux machine that fig-deploy itself runs on, which a local container shares its kernel with.
 *
 * @example
 * server.reboot({ rebootTimeout: 600 });
 */
export const reboot = operation({
  name: 'server.reboot',
  idempotent: false,
  args: {
    /** Seconds to wait before the first try to reconnect. The boot id tells the old system from the new, so none is needed. */
    delay: arg.seconds().default(0),
    /** Seconds between tries. */
    interval: positiveSeconds.default(1),
    /** Seconds after `delay` in which the host has to be back. */
    rebootTimeout: positiveSeconds.default(300),
    /** The command that reboots. */
    command: arg.command().default('reboot'),
  },
  async *plan({ delay, interval, rebootTimeout, command }, { host }) {
    const before = await host.getFact(BootId);
    if (before === (await ownBootId()))
      throw new OperationError(
        `${host.name} is this very machine, or a container on it. Reboot it from another machine.`,
      );

    async function restart(context: CallContext): Promise<void> {
      const { signal } = context.state;
      await within(ANSWER_SECONDS, signal, order(context, command), undefined);
      await pause(delay, signal);
      const obstacle = await poll({ seconds: rebootTimeout, interval, signal }, () => findObstacle(context, before));
      if (obstacle)
        throw new OperationError(`The host was not back within ${rebootTimeout} s (\`rebootTimeout\`): ${obstacle}`);
    }
    yield call(restart, {
      label: 'reboot, and wait for the host to return',
      terms: () => [{ text: 'reboot', detail: command.script }],
    });
  },
});

function ownBootId(): Promise<string | undefined> {
  return readFile('/proc/sys/kernel/random/boot_id', 'utf8').then(
    (text) => text.trim(),
    () => undefined,
  );
}

async function order({ run }: CallContext, command: ShellCommand): Promise<void> {
  try {
    await run(asAdmin(command, { label: 'reboot' }));
  } catch (error) {
    const wasKilled = error instanceof CommandError && error.exitCode > 128;
    if (!wasKilled && !(error instanceof ConnectionError)) throw error;
  }
}

async function findObstacle({ host, reconnect }: CallContext, before: string): Promise<string | undefined> {
  try {
    await reconnect();
    return (await host.getFact(BootId)) === before
      ? 'it still has its old boot id, so it has not rebooted.'
      : undefined;
  } catch (error) {
    // While a host goes down or comes up, logins and sudo may be refused too.
    if (error instanceof FigDeployError) return error.message;
    throw error;
  }
}
