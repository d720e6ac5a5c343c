import type { Host } from '../model/inventory/host.ts';
import type { Call } from '../model/operations/call.ts';
import type { Recorded } from '../model/operations/declared.ts';
import type { Recording } from '../record/recording.ts';

type Recordings = ReadonlyMap<Host, Recording>;

// Every host asks, and each would otherwise go through the calls of all.
const byTarget = new WeakMap<Recordings, Map<Host, Call[]>>();

/** `nested` holds the calls that `atRuntime` blocks have made so far. */
export function recordedFor(
  target: Host,
  hosts: readonly Host[],
  recordings: Recordings,
  nested: ReadonlyMap<Call, readonly Call[]>,
): Recorded {
  const index = byTarget.get(recordings) ?? indexOf(recordings);
  byTarget.set(recordings, index);
  const late = [...nested.values()].flat().filter((call) => call.target === target);
  return {
    calls: [...(index.get(target) ?? []), ...late],
    unrecorded: hosts.filter((host) => !recordings.has(host) || recordings.get(host)?.stopReason !== undefined),
  };
}

function indexOf(recordings: Recordings): Map<Host, Call[]> {
  const index = new Map<Host, Call[]>();
  for (const { calls } of recordings.values())
    for (const call of calls) if (!index.get(call.target)?.push(call)) index.set(call.target, [call]);
  return index;
}
