import { createHook } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SourceLocation } from '../errors.ts';
import { captureFrames, locationOf } from '../model/deploy/call-site.ts';
import type { State } from '../model/run/state.ts';
import { currentScope } from '../model/scope.ts';
import { warnOfSlip } from '../model/slips.ts';

const PATIENCE_MS = 1000;
const POLL_MS = 5;

// Node's names for what may call back later, and ours. A request calls back once; the others end by being destroyed.
const REQUESTS = { FSREQPROMISE: 'file access', FSREQCALLBACK: 'file access', GETADDRINFOREQWRAP: 'name look-up' };
const KINDS: Readonly<Record<string, string>> = {
  ...REQUESTS,
  ...{ Timeout: 'timer', Immediate: 'timer', PROCESSWRAP: 'process', TCPWRAP: 'connection' },
};

interface Straggler {
  readonly type: string;
  readonly resource: { hasRef?(): boolean | undefined };
  readonly location?: SourceLocation;
}

/**
 * Runs the deploy functions, then waits a moment for the timers, files and processes that they started and did not
 * await. An operation that one of those calls is thus refused before any change, and not after the run has ended.
 */
export async function waitingForStragglers<T>(state: State, record: () => Promise<T>): Promise<T> {
  const stragglers = new Map<number, Straggler>();
  // Only once there is something to follow, since these two slow every promise down.
  const ends = createHook({
    after: (id) => void ((stragglers.get(id)?.type ?? '') in REQUESTS && stragglers.delete(id)),
    destroy: (id) => void stragglers.delete(id),
  });
  function init(id: number, type: string, _trigger: number, resource: object): void {
    if (type === 'PROMISE' || !Object.hasOwn(KINDS, type)) return;
    const { deploy, reader, turn } = currentScope();
    if (deploy?.state !== state || reader || turn) return;
    stragglers.set(id, { type, resource, location: locationOf(captureFrames(init)) });
    ends.enable();
  }
  const starts = createHook({ init }).enable();
  const running = (): Straggler[] => [...stragglers.values()].filter(({ resource }) => resource.hasRef?.() ?? true);
  try {
    const result = await record();
    const deadline = performance.now() + PATIENCE_MS;
    while (!state.stop && running().length > 0 && performance.now() < deadline) await sleep(POLL_MS);
    for (const { type, location } of state.stop ? [] : running()) {
      const text = `A ${KINDS[type]} that a deploy started is still running after that deploy has ended. An operation that it calls cannot run: await it.`;
      warnOfSlip(state, { text, location });
    }
    return result;
  } finally {
    starts.disable();
    ends.disable();
  }
}
