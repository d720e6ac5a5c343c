import { type OperationContext, OperationError, sh } from '@fig-deploy/core';
import { DockerLog } from '@fig-deploy/facts';

/** Docker calls a container started before its program has done anything. One that cannot run ends within this time. */
export const SETTLE_SECONDS = 1;
export const SETTLE = sh`sleep ${SETTLE_SECONDS}`;

interface Started {
  readonly id: string;
  readonly status: string;
  readonly exitCode: number;
}

/** Judges a container that was just started. It may have finished its work, or be waiting for something yet to come. */
export async function requireStarted(subject: string, started: Started, context: OperationContext): Promise<void> {
  const { id, status, exitCode } = started;
  if (status === 'running' || (status === 'exited' && exitCode === 0) || status === 'removing') return;
  if (status === 'restarting') return warnOfRestarts(subject, exitCode, context);
  if (status !== 'exited') throw new OperationError(`The ${subject} is ${status}, not running.`);
  const log = await context.host.getFact(DockerLog, { id });
  throw new OperationError(`The ${subject} started, and exited with code ${exitCode}.${log && ` It printed:\n${log}`}`);
}

export function warnOfRestarts(subject: string, exitCode: number, { state, host }: OperationContext): void {
  state.warn(`The ${subject} exited with code ${exitCode}, and Docker keeps restarting it. See \`docker logs\`.`, host);
}
