import { type Change, FactError, type OperationContext } from '@fig-deploy/core';
import type { Simulation } from '@fig-deploy/facts';

/** Awaits a simulation and passes its warnings on. One that cannot be read is no reason to stop: the command may work. */
export async function simulate(
  { host, state }: OperationContext,
  asked: Promise<Simulation> | undefined,
): Promise<Simulation | undefined> {
  try {
    const simulation = await asked;
    for (const warning of simulation?.warnings ?? []) state.warn(`The package manager says: ${warning}`, host);
    return simulation;
  } catch (error) {
    if (!(error instanceof FactError)) throw error;
    state.warn(`${error.message}. Packages that are not named may change too.`, host);
    return undefined;
  }
}

/** Says why the list of changes may not be whole. */
export function untoldNote(simulation: Simulation | undefined): Change[] {
  const reason = simulation?.refusal?.split('\n').slice(-3).join('\n');
  return reason
    ? [{ kind: 'note', text: `Other packages may change too. The manager's simulation said: ${reason}` }]
    : [];
}
