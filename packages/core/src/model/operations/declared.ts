import type { Area } from '../commands/areas.ts';
import { linkOf } from '../host-link.ts';
import type { Host } from '../inventory/host.ts';
import type { Call } from './call.ts';
import { touchesOf } from './operation.ts';

/** Every call that is meant for a host, from whichever host, and whether or not this run selects it. */
export interface Recorded {
  readonly calls: readonly Call[];
  /** The hosts whose deploy has not been run to its end, so that calls of theirs may be missing. */
  readonly unrecorded: readonly Host[];
}

export interface DeclaredStep {
  readonly title: string;
  /** Absent for `atRuntime`, whose operations are not known before its turn. */
  readonly operation?: string;
  readonly args: unknown;
  readonly idempotent: boolean;
  readonly touches?: readonly Area[];
  readonly chdir?: string;
}

/** All that the deploys ask of a host, for an operation that removes what they do not. */
export function declaredFor(host: Host): { steps: DeclaredStep[]; unrecorded: readonly Host[] } {
  const { calls, unrecorded } = linkOf(host).recorded();
  const steps = calls.flatMap(({ work, name: title, given: { chdir } }): DeclaredStep | [] => {
    if (work.kind === 'runtime') return { title, args: undefined, idempotent: false };
    if (work.kind !== 'operation') return [];
    const { definition, args } = work;
    const idempotent = (definition.idempotent ?? true) === true;
    return { title, operation: definition.name, args, idempotent, touches: touchesOf(definition, args), chdir };
  });
  return { steps, unrecorded };
}
