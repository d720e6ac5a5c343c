import { type OperationContext, OperationError, type Term } from '@fig-deploy/core';
import type { ComposeContainer, ComposeService, ComposeServicesValue } from '@fig-deploy/facts';
import { requireStarted, SETTLE_SECONDS, warnOfRestarts } from './started.ts';

/** What `up` or `down` is expected to do, service by service. */
export function forecast(project: ComposeServicesValue, present: boolean, removeOrphans: boolean): Term[] {
  const remove = (name: string): Term => ({ text: `remove service ${name}` });
  const existing = [...new Set(project.containers.map(({ service }) => service))];
  const orphans = existing.filter((name) => removeOrphans && !project.known.has(name)).map(remove);
  if (!present) return [...existing.filter((name) => project.wanted.has(name)).map(remove), ...orphans];
  const behind = [...project.wanted].filter(([name, service]) => !isUp(service, containersOf(project, name)));
  return [...behind.map(([name, { hashes }]) => ({ text: `bring up service ${name}`, detail: hashes[0] })), ...orphans];
}

function isUp(service: ComposeService, own: readonly ComposeContainer[]): boolean {
  const isCurrent = ({ hash, latestImage }: ComposeContainer): boolean => service.hashes.includes(hash) && latestImage;
  return own.length === service.replicas && own.every((one) => isCurrent(one) && !isDown(service, one));
}

// Docker does not record whether a container was stopped or finished its work.
function isDown({ awaited }: ComposeService, { status, exitCode, seconds }: ComposeContainer): boolean {
  if (status !== 'exited') return status === 'created';
  return exitCode !== 0 || !(awaited || seconds < SETTLE_SECONDS);
}

/** Whether a service has no container or one that is down. If it ends again, Docker's lists will look the same. */
export function mustStart(project: ComposeServicesValue): boolean {
  return [...project.wanted].some(([name, service]) => {
    const own = containersOf(project, name);
    return (service.replicas > 0 && own.length === 0) || own.some((one) => isDown(service, one));
  });
}

export function warnOfRestartingServices({ containers }: ComposeServicesValue, context: OperationContext): void {
  for (const { service, status, exitCode } of containers)
    if (status === 'restarting') warnOfRestarts(`service ${service}`, exitCode, context);
}

/** Judges a project that was just brought up or down. */
export async function checkProject(
  project: ComposeServicesValue,
  present: boolean,
  context: OperationContext,
): Promise<void> {
  for (const [name, { replicas }] of project.wanted) {
    const own = containersOf(project, name);
    if (!present && own.length > 0) throw new OperationError(`The service ${name} still has a container.`);
    if (present && replicas > 0 && own.length === 0) throw new OperationError(`The service ${name} has no container.`);
    // Compose leaves a paused container as it is.
    for (const one of own) if (one.status !== 'paused') await requireStarted(`service ${name}`, one, context);
  }
}

function containersOf({ containers }: ComposeServicesValue, name: string): ComposeContainer[] {
  return containers.filter(({ service }) => service === name);
}
