import type { Settings } from '../arguments/global.ts';
import { runToEnd } from '../deploy/block.ts';
import { frame } from '../deploy/call-site.ts';
import { HostStop } from '../deploy/control.ts';
import { createRecorder, type DeployScope } from '../deploy/scope.ts';
import { OperationHandle } from '../operations/handle.ts';
import type { HostRun } from './host-run.ts';

/** One deploy, or one added operation, of a run. */
export interface Section {
  readonly directory: string;
  readonly configured: Settings;
  readonly hosts?: ReadonlySet<HostRun>;
  run(scope: DeployScope): unknown;
}

/** The scope in which a host starts the section with this index. */
export function sectionScope(
  host: HostRun,
  index: number,
  { directory, configured }: Section,
  into = host.recorded,
): DeployScope {
  const recorder = createRecorder((run) => {
    into.push(run);
    return new OperationHandle(run);
  });
  return {
    host,
    recorder,
    configured,
    settings: {},
    tasks: [],
    frames: [frame('', index)],
    directories: [directory],
    args: {},
  };
}

/** Runs the deploy functions for one host, and lays out all that they call. */
export async function recordHost(host: HostRun): Promise<void> {
  try {
    for (const [index, section] of host.engine.sections.entries()) {
      if (section.hosts && !section.hosts.has(host)) continue;
      const scope = sectionScope(host, index, section);
      host.rootScope = scope;
      await runToEnd(scope, () => section.run(scope));
    }
  } catch (error) {
    if (!(error instanceof HostStop)) throw error;
    host.stopReason = error.message;
  }
  await flushAtEnd(host);
}

export function flushAtEnd(host: HostRun): Promise<void> {
  host.recorded.push({ kind: 'flush', frames: [frame('', Number.POSITIVE_INFINITY)], ownOnly: false });
  return layOut(host);
}

/** Moves what has been recorded into the host's list, with handlers' operations in place of each flush. */
export function layOut(host: HostRun): Promise<void> {
  return host.layingOut(async () => {
    for (const item of host.recorded.splice(0)) {
      if (item.kind === 'run') host.handlers.watch(item);
      for (const run of item.kind === 'run' ? [item] : await host.handlers.expand(item)) {
        run.index = host.runs.push(run) - 1;
      }
    }
  });
}
