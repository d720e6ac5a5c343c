import pLimit from 'p-limit';
import { addressOf, findConnector } from '../connection/connector.ts';
import { toError, UsageError } from '../errors.ts';
import { joinMatchingGroups } from '../inventory/matching-groups.ts';
import type { Engine } from './engine.ts';
import type { HostRun } from './host-run.ts';

// A host that is this slow to answer gives up its place, so that dead hosts hold up no live ones.
const PATIENCE_MS = 1500;

export async function connectHosts(engine: Engine): Promise<void> {
  // Mistakes in the inventory come out before any host is contacted.
  for (const host of engine.hosts) {
    findConnector(addressOf(host.host.name, host.host.data));
    host.defaults();
  }
  const slots = pLimit(engine.state.config.PARALLEL);
  const attempts: Promise<UsageError | undefined>[] = [];
  await slots.map(engine.hosts, async (host) => {
    if (engine.stop) return;
    const attempt = connectHost(host);
    attempts.push(attempt);
    await settledOrSlow(attempt);
  });
  const mistake = (await Promise.all(attempts)).find(Boolean);
  if (mistake) throw mistake;
}

export async function disconnectHosts(engine: Engine): Promise<void> {
  const inLimit = new Set(engine.hosts);
  const close = async (host: HostRun): Promise<void> => {
    await host.settled();
    if (!host.connection) return;
    const deployed = engine.executed && inLimit.has(host);
    try {
      await host.connection.close(deployed ? (host.error || engine.stop ? 'failed' : 'succeeded') : 'read-only');
    } catch (error) {
      if (deployed && !host.error) engine.failHost(host, toError(error));
      else engine.warnOnce(toError(error).message, host.host);
    }
    engine.emit({ type: 'hostDisconnect', host: host.host });
  };
  await Promise.all(engine.allHosts.map(close));
  await engine.disposeShared();
}

async function connectHost(host: HostRun): Promise<UsageError | undefined> {
  try {
    await host.connect();
    await joinMatchingGroups(host.engine.state.inventory, host.host);
  } catch (error) {
    if (error instanceof UsageError) return error;
    host.engine.failHost(host, toError(error));
  }
  return undefined;
}

function settledOrSlow(attempt: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    attempt.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
