import { type DeployScope, type Host, readAsHost } from '@fig-deploy/core';
import { Setup } from '@fig-deploy/facts/ansible';
import { factsOf, keepFacts, neededFacts, variableOf } from '@fig-deploy/inventory/ansible';

export * from '@fig-deploy/inventory/ansible';

/** Gathers a host's facts, once a run. */
export async function gather(host: Host, scope: DeployScope): Promise<void> {
  if (factsOf(host)) return;
  const python = variableOf(host, 'ansible_python_interpreter', scope);
  const chosen = typeof python === 'string' && !python.startsWith('auto') ? python : undefined;
  keepFacts(host, await readAsHost(host, Setup, { python: chosen }));
}

/** Does work that cannot wait, and does it again whenever it turns out to need a host's facts. */
export async function withFacts<T>(scope: DeployScope, work: () => T): Promise<T> {
  for (let others = 0; ; ) {
    try {
      return work();
    } catch (error) {
      const host = neededFacts(error);
      if (!host || factsOf(host)) throw error;
      // A loop over a group would otherwise ask its hosts one after another.
      const ahead = host !== scope.host && ++others === 2 ? scope.state.activeHosts : [];
      await Promise.all([gather(host, scope), Promise.allSettled(ahead.map((other) => gather(other, scope)))]);
    }
  }
}
