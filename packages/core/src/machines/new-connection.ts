import { ConnectionError } from '../errors.ts';
import type { NewLogin, RemoteCommand, RemoteResult } from '../model/connection/connection.ts';
import type { Machine } from './machine.ts';

export interface NewConnectionOptions extends Pick<NewLogin, 'port'> {
  /** For logging in and for the commands together. */
  readonly seconds: number;
}

/**
 * Logs in to a machine afresh, runs commands with their own identities, and logs out; the run's connection stays open.
 * Makes one attempt. Rejects if the login or the privilege is refused, the link is lost, or time runs out: a command
 * may have run even so. Exit codes are the caller's to judge. Ctrl-C does not cut it short.
 */
export async function runOnNewConnection(
  machine: Machine,
  commands: readonly [RemoteCommand, ...RemoteCommand[]],
  { seconds, port }: NewConnectionOptions,
): Promise<Exclude<RemoteResult, { status: 'broken' }>[]> {
  const old = await machine.connect();
  const limit = new AbortController();
  const timer = setTimeout(() => limit.abort(), seconds * 1000);
  try {
    const connection = await old.another({ identity: commands[0].identity, signal: limit.signal, seconds, port });
    const close = (): Promise<void> => connection.close('read-only').catch(() => {});
    limit.signal.addEventListener('abort', close);
    const results = await connection.run(commands).finally(close);
    return results.map((result) => {
      if (result.status === 'broken') throw result.error;
      return result;
    });
  } catch (error) {
    throw limit.signal.aborted ? new ConnectionError(`A new connection got no answer within ${seconds} s.`) : error;
  } finally {
    clearTimeout(timer);
  }
}
