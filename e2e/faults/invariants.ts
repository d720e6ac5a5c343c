import type { LightHost } from '../support/light-host.ts';
import { parseReport } from '../support/project.ts';
import type { RunResult } from '../support/run.ts';
import { hasReloaded, leftovers, managedPaths, timesRun } from './host-state.ts';
import type { Rig } from './rig.ts';
import { COMMANDS } from './scenario.ts';

// Each check yields a sentence for every way in which its guarantee is broken.

/** At any moment, a managed path is wholly old or wholly new, and no command has run twice. */
export function* intact(host: LightHost): Generator<string> {
  for (const { path, holds } of managedPaths(host)) {
    if (holds !== 'old' && holds !== 'new') yield `${host.name}: ${path} holds ${holds}`;
  }
  for (const command of COMMANDS) {
    if (timesRun(host, command) > 1) yield `${host.name}: ${command} ran ${timesRun(host, command)} times`;
  }
}

/** A run that ends by itself reports no success that did not happen, and finishes the other host. */
export function* truthful({ victim, bystander }: Rig, result: RunResult): Generator<string> {
  const { hosts } = parseReport(result);
  const reportOf = (host: LightHost) => hosts.find(({ name }) => name === host.name);

  const succeeded = reportOf(victim)?.status === 'ok';
  if (result.code !== (succeeded ? 0 : 1))
    yield `exit code ${result.code}, with the victim ${reportOf(victim)?.status}`;
  if (succeeded) yield* deployed(victim);

  for (const { name, status } of reportOf(victim)?.operations ?? []) {
    if (status !== 'changed' && status !== 'unchanged') continue;
    const undone =
      managedPaths(victim).some(({ operation, holds }) => operation === name && holds !== 'new') ||
      (COMMANDS.includes(name) && timesRun(victim, name) === 0);
    if (undone) yield `${name} is reported as ${status}, but was not done`;
  }

  if (reportOf(bystander)?.status !== 'ok') yield `the bystander is reported as ${reportOf(bystander)?.status}`;
  yield* converged(bystander);
}

/** The deploy is done, and nothing else is left on the host. */
export function* converged(host: LightHost): Generator<string> {
  yield* deployed(host);
  for (const path of leftovers(host)) yield `${host.name}: ${path} is left behind`;
}

function* deployed(host: LightHost): Generator<string> {
  for (const { path, holds } of managedPaths(host)) {
    if (holds !== 'new') yield `${host.name}: ${path} should be new, but holds ${holds}`;
  }
  for (const command of COMMANDS) {
    if (timesRun(host, command) === 0) yield `${host.name}: ${command} never ran`;
  }
  if (!hasReloaded(host)) yield `${host.name}: the handler did not run after its file changed`;
}
